"""Balances in files: written for people to edit, and read back after they have."""
