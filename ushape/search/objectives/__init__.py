"""What turns lines and bounds into an answer, with a module for each objective."""
