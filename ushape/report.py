"""Pictures of results, and the files that `-o` writes. The names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ushape.writing.files import save

if TYPE_CHECKING:
    from ushape.writing.pictures.line import plot_line
    from ushape.writing.pictures.precedence import plot_precedence
    from ushape.writing.pictures.sweep import plot_sweep
    from ushape.writing.pictures.yamazumi import plot_yamazumi

__all__ = ["plot_line", "plot_precedence", "plot_sweep", "plot_yamazumi", "save"]


def __getattr__(name: str) -> Any:
    """Load matplotlib only when a picture is asked for."""
    if name in __all__:
        return getattr(import_module(f"ushape.writing.pictures.{name.removeprefix('plot_')}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
