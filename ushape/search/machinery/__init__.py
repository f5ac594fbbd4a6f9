"""What runs the search: arrays, the clock and its threads."""
