"""The editor in a real browser: how fast a drop is judged, and the README's picture."""
