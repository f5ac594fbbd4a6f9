"""A quicker way through numba for helpers, which run only as part of a kernel.

numba optimises each function with all that it calls, and makes machine code of that. For a helper
the machine code is never run, and a large one is optimised again at every level above it.

This reaches into numba, so only the child uses it. Should it fail, the parent compiles as usual.
"""

from types import SimpleNamespace
from typing import Any

from numba.core import codegen, compiler

_SMALL = 60_000  # bytes of bitcode; optimising these early is cheap, and makes the kernel faster


class HelperCompiler(compiler.Compiler):  # type: ignore[misc]
    """numba's pipeline, into a library that is only ever linked."""

    def __init__(self, typing: Any, target: Any, _library: Any, *others: Any) -> None:
        super().__init__(typing, target, _LinkedOnly(target.codegen(), "helper"), *others)


class _LinkedOnly(codegen.JITCodeLibrary):  # type: ignore[misc]
    """It never enters the execution engine, so it has no address and no environment there."""

    codegen = SimpleNamespace(set_env=lambda _name, _environment: None)

    def _optimize_final_module(self) -> None:
        if len(self._final_module.as_bitcode()) < _SMALL:
            super()._optimize_final_module()

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, _name: str) -> int:
        self._ensure_finalized()
        return 0
