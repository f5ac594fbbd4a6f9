"""Moved to `ushape.projects.stored`."""

from ushape.projects.stored import Json

__all__ = ["Json"]
