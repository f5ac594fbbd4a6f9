"""Precedence that stands apart from the tasks: as pairs, as a matrix or as a drawing."""
