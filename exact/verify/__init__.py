"""Confirms a result document from the model alone, with nothing of the search or the bounds."""
