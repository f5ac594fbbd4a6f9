"""All that is asked of numba, which takes long to import and is not needed before there is code."""

import hashlib
import pickle
import sys
from collections.abc import Callable
from typing import Any

import numba
from numba.core import caching, compiler, serialize

from ushape.search.compiler import store
from ushape.search.compiler.child import child

Function = Callable[..., Any]
Types = tuple[Any, ...]

# Without the runtime, numba does not count references to every array of every tuple passed.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def register(name: Function, body: Function, inline: bool) -> None:
    """Have compiled code run `body` wherever it calls `name`."""
    options: dict[str, Any] = {"no_cpython_wrapper": True, "forceinline": inline, **_OPTIONS}
    if child.is_this_process:
        from ushape.search.compiler.helpers import HelperCompiler

        options["pipeline_class"] = HelperCompiler
    numba.extending.overload(name, options, strict=False)(lambda *_args, **_keywords: body)


def register_lowest_bit(name: Function) -> None:
    """Have compiled code count a word's trailing zeros in one instruction where it calls `name`."""

    @numba.extending.type_callable(name)  # type: ignore[untyped-decorator]
    def typed(_context: Any) -> Function:
        return lambda word: numba.int64 if word == numba.uint64 else None

    @numba.extending.lower_builtin(name, numba.uint64)  # type: ignore[untyped-decorator]
    def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(numba.boolean, False))


class Dispatcher:
    """numba's dispatcher for a kernel, which keeps its code in the store."""

    def __init__(self, function: Function) -> None:
        self.run = numba.njit(**_OPTIONS)(function)
        self._cache = self.run._cache = _Cache(function)

    def types_of(self, arguments: tuple[Any, ...]) -> Types:
        """Return the types of a call's arguments."""
        return tuple(map(self.run.typeof_pyval, arguments))

    def is_stored(self, types: Types) -> bool:
        """Return whether there is sound code for these types, on this kind of machine."""
        return store.load(self._cache.name(types, self.run.targetctx.codegen())) is not None

    def load(self, types: Types) -> None:
        """Load the code for these types. If there is none, compile it here and store it."""
        self._cache.wanted.add(types)
        self.run.compile(types)


class _Cache(caching.NullCache):  # type: ignore[misc]
    """What numba's `FunctionCache` does, with the store in place of its index and data files."""

    def __init__(self, function: Function) -> None:
        self._function = function
        self.wanted: set[Types] = set()  # for any others, a call must not start the compiler

    def name(self, types: Types, codegen: Any) -> str:
        target = (codegen.magic_tuple(), sys.implementation.cache_tag, numba.config.BOUNDSCHECK)
        key = repr((self._function.__module__, list(map(str, types)), target, numba.__version__))
        return f"{self._function.__name__}-{hashlib.sha256(key.encode()).hexdigest()[:16]}"

    def load_overload(self, types: Types, context: Any) -> Any:
        if types not in self.wanted:
            raise store.MissingError
        context.refresh()
        if (code := store.load(self.name(types, context.codegen()))) is None:
            return None
        return compiler.CompileResult._rebuild(context, *pickle.loads(code))

    def save_overload(self, types: Types, result: Any) -> None:
        store.save(self.name(types, result.codegen), serialize.dumps(result._reduce()))
