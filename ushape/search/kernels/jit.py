"""How kernels are compiled and where the machine code is kept."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Without the runtime, numba does not count references to every array of every tuple passed.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def helper(function: _Function) -> _Function:
    """Compile a function into the kernels that call it."""
    register = numba.extending.register_jitable(
        no_cpython_wrapper=True, forceinline=True, **_OPTIONS
    )
    return cast(_Function, register(function))


def routine(function: _Function) -> _Function:
    """Compile a function that kernels call, and that is too large to copy into each."""
    register = numba.extending.register_jitable(no_cpython_wrapper=True, **_OPTIONS)
    return cast(_Function, register(function))


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls, and keep it on disk if any folder allows that."""
    folder, default = _cache_folder(), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or default)
    try:
        return cast(_Function, numba.njit(cache=folder is not None, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = default


@cache
def _cache_folder() -> Path | None:
    """Return a writable folder named for the source of all kernels.

    numba watches only the file of the outermost function, and would miss a change in a helper.
    """
    here = Path(__file__).parent
    source = b"".join(path.read_bytes() for path in sorted(here.rglob("*.py")))
    name = f"kernels-{hashlib.sha256(source).hexdigest()[:16]}"
    bases = [os.environ.get("NUMBA_CACHE_DIR"), platformdirs.user_cache_dir("ushape")]
    for folder in (Path(base, name) for base in [*bases, str(here / "__pycache__")] if base):
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None
