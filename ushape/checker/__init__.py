"""Checks certificates of lower bounds, in whole numbers and from the model alone.

`ushape check` and `python -m exact.verify` both use it. docs/proofs.md says why it is sound.
"""
