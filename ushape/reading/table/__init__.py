"""A table of tasks and its cells, whether the guesser or the user has pointed at it."""
