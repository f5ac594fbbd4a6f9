"""Balances read back, after people have edited them."""
