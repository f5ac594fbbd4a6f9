"""Balance U-shaped and straight assembly lines, with parallel stations for long tasks.

The names in `__all__`, here and in `ushape.report`, are public. All else is private.
"""

from ushape.basics.errors import (
    InfeasibleError,
    InputError,
    NoBalanceError,
    SolverError,
    UshapeError,
)
from ushape.heuristic.hup import hup
from ushape.model.balance import Balance, Stage
from ushape.reading.network import read
from ushape.results.result import Result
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
