"""Simulated annealing on a whole line, whose stages may change their order."""
