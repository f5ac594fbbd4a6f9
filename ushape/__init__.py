"""Balance U-shaped and straight assembly lines, with parallel stations for long tasks.

The names in `__all__`, here and in `ushape.report`, are public. All else is private.
"""

from ushape.heuristic.hup import hup
from ushape.io.reading import read
from ushape.model.balance import Balance, Stage
from ushape.model.errors import (
    InfeasibleError,
    InputError,
    NoBalanceError,
    SolverError,
    UshapeError,
)
from ushape.model.result import Result
from ushape.search.solve import solve

__all__ = [
    "Balance",
    "InfeasibleError",
    "InputError",
    "NoBalanceError",
    "Result",
    "SolverError",
    "Stage",
    "UshapeError",
    "hup",
    "read",
    "solve",
]
