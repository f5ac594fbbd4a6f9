"""The former home of `ushape.reading.words`."""

from ushape.reading.words import plain, role_of

__all__ = ["plain", "role_of"]
