"""Model (2)-(8) of Plebani and Chen in PuLP, solved by HiGHS.

Its names load on first use, so that the command has Ctrl-C in hand before anything heavy does.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["solve"]

if TYPE_CHECKING:
    from exact.mip.solver import solve
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("exact.mip.solver"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
