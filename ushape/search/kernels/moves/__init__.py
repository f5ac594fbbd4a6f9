"""For the fewest moves from today's line: the mending, and the pricing of a bound."""
