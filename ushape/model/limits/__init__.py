"""Stage limits as the user states them. `holding.py` says what they let a stage hold."""

from ushape.model.limits.catalogue import LIMIT_BY_NAME, LIMITS, LimitOptions
from ushape.model.limits.description import ColumnKind, Limit, LimitColumn
from ushape.model.limits.stated import NO_LIMITS, Limits, limit_columns, limit_fields

__all__ = [
    "LIMITS",
    "LIMIT_BY_NAME",
    "NO_LIMITS",
    "ColumnKind",
    "Limit",
    "LimitColumn",
    "LimitOptions",
    "Limits",
    "limit_columns",
    "limit_fields",
]
