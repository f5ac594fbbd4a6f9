"""The former home of `ushape.heuristic.__main__.main`."""

from ushape.heuristic.__main__ import main

__all__ = ["main"]
