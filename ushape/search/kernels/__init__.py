"""The compiled inner loops. They allocate nothing and never hold the GIL."""
