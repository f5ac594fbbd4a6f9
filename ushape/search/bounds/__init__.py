"""What bounds a line: weightings, the packing LP and the windows of the rules."""
