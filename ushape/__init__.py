"""Balance U-shaped and straight assembly lines, with parallel stations for long tasks.

The names in `__all__`, here and in `ushape.report`, are public. All else is private. They load on
first use, so that a command has Ctrl-C in hand before anything heavy is imported.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ushape.basics.errors import (
    InfeasibleError,
    InputError,
    NoBalanceError,
    SolverError,
    UshapeError,
)

__all__ = [
    "Balance",
    "InfeasibleError",
    "InputError",
    "NoBalanceError",
    "Output",
    "Result",
    "SolverError",
    "Stage",
    "UshapeError",
    "compile",
    "hup",
    "read",
    "rebalance",
    "simulate",
    "solve",
]

_HOMES = {
    "Balance": "model.balance",
    "Output": "results.output.record",
    "Result": "results.result",
    "Stage": "model.balance",
    "compile": "search.compilation",
    "hup": "heuristic.hup",
    "read": "reading.network",
    "rebalance": "search.rebalance",
    "simulate": "simulation.simulate",
    "solve": "search.solve",
}

if TYPE_CHECKING:
    from ushape.heuristic.hup import hup
    from ushape.model.balance import Balance, Stage
    from ushape.reading.network import read
    from ushape.results.output.record import Output
    from ushape.results.result import Result
    from ushape.search.compilation import compile
    from ushape.search.rebalance import rebalance
    from ushape.search.solve import solve
    from ushape.simulation.simulate import simulate
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
