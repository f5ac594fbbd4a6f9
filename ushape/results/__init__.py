"""What a solver returns, and how it shows itself as text."""
