"""Run a kernel as the plain Python that it is, until the machine code overtakes it."""

import inspect
import time
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from functools import wraps
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ushape.search.compiler.child import child

_CALLS_PER_LOOK = 4096
_EAGER_SECONDS = 8  # of work; a search that needs more had better leave the core to the compiler
_NAP = 0.02


class OvertakenError(Exception):
    """The machine code has come, and the kernel's arguments are as they were before the call."""


class _Interpreter:
    """Runs one call at a time."""

    def __init__(self) -> None:
        self._worked = 0.0

    def run(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        """Return what the compiled kernel would, or raise `OvertakenError`."""
        arrays = list(_arrays(inspect.signature(function).parameters, arguments))
        stops = [array for name, array in arrays if name == "stop"]
        before = [(array, array.copy()) for name, array in arrays if name != "stop"]
        started = time.thread_time()

        def look() -> None:
            tired = self._worked + time.thread_time() - started > _EAGER_SECONDS
            while tired and child.busy and stops and not any(stop[0] for stop in stops):
                time.sleep(_NAP)
            if not child.busy:
                raise OvertakenError

        token = _look.set(look)
        try:
            with np.errstate(all="ignore"):
                return _plain(function(*arguments))
        except OvertakenError:
            for array, kept in before:
                if array.tobytes() != kept.tobytes():  # others may be reading what is shared
                    array[...] = kept
            raise
        finally:
            _look.reset(token)
            self._worked += time.thread_time() - started


interpret = _Interpreter().run

_look: ContextVar[Callable[[], object]] = ContextVar("look", default=bool)
_calls = count()


def watched(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return a helper which, as Python, looks now and then whether its kernel is overtaken."""

    @wraps(function)
    def helper(*arguments: Any, **keywords: Any) -> Any:
        if not next(_calls) % _CALLS_PER_LOOK:
            _look.get()()
        return function(*arguments, **keywords)

    return helper


def _arrays(names: Iterable[str], values: Iterable[Any]) -> Iterator[tuple[str, NDArray[Any]]]:
    for name, value in zip(names, values, strict=True):
        if isinstance(value, np.ndarray):
            yield name, value
        elif isinstance(value, tuple):
            yield from _arrays(getattr(value, "_fields", [name] * len(value)), value)


def _plain(value: Any) -> Any:
    """Return numpy's numbers as Python's, as numba does."""
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(_plain, value))
    return value.item() if isinstance(value, np.generic) else value
