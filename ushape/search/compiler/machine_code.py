"""All that is asked of numba, which takes long to import and is not needed before there is code.

Some of it is private to numba. None of that is needed for a right answer: where an option is gone
it is left out, and where the store cannot be reached, `compile_publicly` takes over.
"""

import hashlib
import pickle
import pkgutil
import sys
from collections.abc import Callable
from typing import Any

import numba

from ushape.search.compiler import store
from ushape.search.compiler.folder import folder

Function = Callable[..., Any]
Types = tuple[Any, ...]


def _if_known(**options: bool) -> dict[str, Any]:
    """Return those of numba's private options that this release of it has."""
    try:
        known = pkgutil.resolve_name("numba.core.cpu:CPUTargetOptions")
    except (ImportError, AttributeError):
        return {}
    return {name: value for name, value in options.items() if hasattr(known, name)}


# Without the runtime, numba does not count references to every array of every tuple passed.
_OPTIONS = {"nogil": True, "error_model": "numpy", **_if_known(_nrt=False, no_cfunc_wrapper=True)}


def register(name: Function, body: Function, inline: bool) -> None:
    """Have compiled code run `body` wherever it calls `name`."""
    options = _OPTIONS | _if_known(forceinline=inline)
    numba.extending.overload(name, options, strict=False)(lambda *_args, **_keywords: body)


def register_lowest_bit(name: Function) -> None:
    """Have compiled code count a word's trailing zeros in one instruction where it calls `name`."""

    @numba.extending.type_callable(name)  # type: ignore[untyped-decorator]
    def typed(_context: Any) -> Function:
        return lambda word: numba.int64 if word == numba.uint64 else None

    @numba.extending.lower_builtin(name, numba.uint64)  # type: ignore[untyped-decorator]
    def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(numba.boolean, False))


def types_of(arguments: tuple[Any, ...]) -> Types:
    """Return the types of a call's arguments."""
    return tuple(map(numba.typeof, arguments))


class Dispatcher:
    """numba's dispatcher for a kernel, with the store in place of numba's own cache."""

    def __init__(self, function: Function) -> None:
        self.run = numba.njit(**_OPTIONS)(function)
        self._function, self._wanted = function, set[Types]()
        # Private names are looked up here, so that a missing one shows before anything is compiled.
        compiled = numba.core.compiler.CompileResult
        self._reduce, self._rebuild = compiled._reduce, compiled._rebuild
        self._dumps = numba.core.serialize.dumps
        cache = self.run._cache  # it is not enabled, and so does nothing but what we put here
        cache.load_overload, cache.save_overload = self._load_overload, self._save_overload

    def is_stored(self, types: Types) -> bool:
        """Return whether there is sound code for these types, on this kind of machine."""
        return store.load(self._name(types)) is not None

    def load(self, types: Types) -> None:
        """Load the code for these types. If there is none, compile it here and store it."""
        self._wanted.add(types)
        self.run.compile(types)

    def _name(self, types: Types) -> str:
        machine = self.run.targetctx.codegen().magic_tuple(), sys.implementation.cache_tag
        compiler = numba.__version__, numba.config.BOUNDSCHECK, _OPTIONS
        key = repr((self._function.__module__, list(map(str, types)), machine, compiler))
        return f"{self._function.__name__}-{hashlib.sha256(key.encode()).hexdigest()[:16]}"

    def _load_overload(self, types: Types, context: Any) -> Any:
        if types not in self._wanted:  # a call must not start the compiler
            raise store.MissingError
        context.refresh()
        if (code := store.load(self._name(types))) is None:
            return None
        return self._rebuild(context, *pickle.loads(code))

    def _save_overload(self, types: Types, result: Any) -> None:
        store.save(self._name(types), self._dumps(self._reduce(result)))


def compile_publicly(function: Function, types: Types) -> Any:
    """Return a dispatcher by numba's public names alone, with numba's own cache in our folder."""
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder() or "")
    try:
        dispatcher = numba.njit(cache=folder() is not None, **_OPTIONS)(function)
        dispatcher.compile(types)
    except Exception:  # its files have no checksum, so a damaged one can raise anything
        dispatcher = numba.njit(**_OPTIONS)(function)
        dispatcher.compile(types)
    finally:
        numba.config.CACHE_DIR = usual
    return dispatcher
