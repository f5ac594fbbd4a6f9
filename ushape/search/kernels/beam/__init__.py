"""The layers of states, from the entrance to the bend."""
