"""What a simulated line makes: the figures, and the words for them."""
