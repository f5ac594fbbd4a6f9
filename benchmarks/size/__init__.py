"""How time and memory grow: with the tasks of a network, and with the rows of a batch."""
