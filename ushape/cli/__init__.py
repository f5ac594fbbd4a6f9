"""The command line. Private: its flags are the interface.

This module imports nothing heavy, so that Ctrl-C is in hand while the rest is loaded.
"""

from collections.abc import Sequence
from importlib import import_module

from ushape.cli.shell import Parser, execute


def main(argv: Sequence[str] | None = None) -> int:
    """Run the `ushape` command and return its exit status."""
    return launch("ushape", "ushape.cli.commands", argv)


def launch(program: str, module: str, argv: Sequence[str] | None = None) -> int:
    """Load a command, run it, and return its exit status.

    The module offers `configure(parser)` and `run(args)`, which returns the status. The first line
    of its docstring is its help.
    """

    def load_and_run() -> int:
        command = import_module(module)
        parser = Parser(prog=program)
        parser.adopt(command)
        args = parser.parse_args(argv)
        return int(args.run(args))

    return execute(load_and_run)
