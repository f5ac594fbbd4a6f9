"""Moved to `ushape.projects.line`."""

from ushape.projects.line import SIDES, Brief, Desk, Legs, Line, Place, Proof, Stages

__all__ = ["SIDES", "Brief", "Desk", "Legs", "Line", "Place", "Proof", "Stages"]
