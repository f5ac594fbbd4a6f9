"""What the user works on: a line, the edits to it, their history and its autosave."""
