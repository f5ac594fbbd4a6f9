"""The plain step that carries out a reading plan: from rows and columns to tasks."""
