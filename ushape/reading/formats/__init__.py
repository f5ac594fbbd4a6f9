"""The formats of the benchmark literature."""
