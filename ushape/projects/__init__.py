"""A project: tasks, setup, a line and its scenarios, and the file that holds them."""
