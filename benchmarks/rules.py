"""Moved to `benchmarks.plant.rules`."""

from benchmarks.plant.rules import with_rules

__all__ = ["with_rules"]
