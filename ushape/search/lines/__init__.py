"""What builds a line: the beam, and the priority rules that steer it."""
