"""Options that might serve the user better. None is ever applied; each is tried, then offered."""
