"""Compile the search now, for a container or CI, so that no later command waits for it."""

import argparse

from ushape.basics.errors import InputError
from ushape.cli.shell import note


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Set NUMBA_CACHE_DIR to choose the folder for the machine code."


def run(args: argparse.Namespace) -> int:
    from ushape.search.compilation import compile

    if (folder := compile()) is None:
        raise InputError(
            "the machine code could not be saved. Set NUMBA_CACHE_DIR to a folder that can be "
            "written, and unset NUMBA_DISABLE_JIT."
        )
    note(f"the search is compiled, in {folder}")
    return 0
