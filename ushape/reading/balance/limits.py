"""The former name of `Limits.parse`."""

from ushape.model.limits import Limits

stored_limits = Limits.parse
