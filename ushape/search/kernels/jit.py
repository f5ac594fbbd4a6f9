"""The decorators of compiled code. It is plain Python too, and runs so until it is compiled.

For both to agree, and for a call to be replayed when the machine code overtakes it:

- a kernel calls helpers and routines, but no other kernel;
- it changes nothing but its arguments' arrays, and mixes no unsigned word with a signed number;
- the flag by which another thread ends it is an argument, or a field of one, named `stop`.

The first child compiles what `compilation.exercise` calls. Any other kernel, or the same one for
other types of arguments, is compiled in the same way when it is first needed.
"""

from __future__ import annotations

import logging
import os
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import cache, update_wrapper
from threading import Event, Lock
from types import ModuleType
from typing import TYPE_CHECKING, Any, TypeVar, cast

from ushape.search.compiler import store
from ushape.search.compiler.child import child
from ushape.search.compiler.interpreter import OvertakenError, interpret, watched
from ushape.search.compiler.standstill import standstill

if TYPE_CHECKING:
    from ushape.search.compiler.machine_code import Dispatcher

_Function = TypeVar("_Function", bound=Callable[..., Any])

any_compiled = Event()  # until it is set, a second thread gains nothing

_unregistered: list[tuple[Callable[..., Any], Callable[..., Any] | None, bool]] = []
_turn = Lock()  # threads take turns until a kernel is loaded: as Python it holds the GIL anyway


def helper(function: _Function) -> _Function:
    """Compile a function into the kernels that call it."""
    _unregistered.append((name := watched(function), function, True))
    return cast(_Function, name)


def routine(function: _Function) -> _Function:
    """Compile a function that kernels call, and that is too large to copy into each."""
    _unregistered.append((name := watched(function), function, False))
    return cast(_Function, name)


def lowest_bit(function: _Function) -> _Function:
    """Compile a function as the instruction that counts a word's trailing zeros."""
    _unregistered.append((function, None, True))
    return function


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls, and keep it on disk if any folder allows that."""
    disabled = os.environ.get("NUMBA_DISABLE_JIT", "0") != "0"
    return function if disabled else cast(_Function, Kernel(function))


class Kernel:
    """Runs as machine code if there is any. If not, it starts the child and runs as Python."""

    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        self.function = function
        self.compiled: Callable[..., Any] | None = None
        self._dispatcher: Dispatcher | None = None

    def __call__(self, *arguments: Any) -> Any:
        if self.compiled:
            with suppress(store.MissingError):  # arguments of other types need other code
                return self.compiled(*arguments)
        with _turn:
            while not (compiled := self._load(arguments)):
                with standstill.counting(), suppress(OvertakenError):
                    return interpret(self.function, arguments)
        return compiled(*arguments)

    def _load(self, arguments: tuple[Any, ...]) -> Callable[..., Any] | None:
        """Return the machine code for such arguments, or None while the child is at work on it."""
        if child.busy or (store.is_empty() and child.start()):
            return None
        with _first_run_only():
            types = _machine_code().types_of(arguments)
        if not self.load(types):
            return None
        any_compiled.set()
        return self.compiled

    def load(self, types: tuple[Any, ...]) -> bool:
        """Load the code for these types, or start a child for it. Return whether it is loaded."""
        machine_code = _machine_code()
        try:
            self._dispatcher = self._dispatcher or machine_code.Dispatcher(self.function)
            if not self._dispatcher.is_stored(types) and child.start((self, types)):
                return False
            with _first_run_only():
                self._dispatcher.load(types)
            self.compiled = self._dispatcher.run
        except Exception:  # a private name of numba is gone, or has another meaning
            _note_the_fallback()
            with standstill.counting():
                self.compiled = machine_code.compile_publicly(self.function, types)
        return True

    def __reduce__(self) -> str:
        return self.function.__qualname__  # the child imports it by name


def _machine_code() -> ModuleType:
    """Import numba, and make the helpers known to it."""
    from ushape.search.compiler import machine_code

    while _unregistered:
        name, body, inline = _unregistered.pop()
        if body:
            machine_code.register(name, body, inline)
        else:
            machine_code.register_lowest_bit(name)
    return machine_code


@cache
def _note_the_fallback() -> None:
    logging.getLogger("ushape").info(
        "note: this release of numba cannot use ushape's cache. Its own is used, which is slower."
    )


def _first_run_only() -> AbstractContextManager[None]:
    """Stop the clocks, unless this is the loading that every process does."""
    return standstill.counting() if child.jobs else nullcontext()
