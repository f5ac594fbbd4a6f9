"""The solver as a partner: goals on a line with pins, pursued in a process of their own."""
