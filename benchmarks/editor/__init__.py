"""The editor in a real browser: how fast a change is judged, and the manual's pictures."""
