"""The `ushape` command. Private: its flags are the interface.

A module for each command offers `configure(parser)` and `run(args)`, which returns the exit status.
The first line of its docstring is the command's help.
"""

from collections.abc import Sequence
from importlib import import_module

from ushape.cli.shell import Parser, execute

_COMMANDS = ("solve", "sweep", "check", "info", "template", "batch")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the `ushape` command and return its exit status."""
    from importlib.metadata import version

    parser = Parser(
        prog="ushape",
        description="Balance U-shaped and straight assembly lines with the fewest stations.",
        epilog="Exit status: 0 a result, 1 no feasible balance or a failed check, 2 bad input.",
    )
    parser.add_argument("--version", action="version", version=f"ushape {version('ushape')}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in _COMMANDS:
        module = import_module(f"ushape.cli.{name}")
        summary = (module.__doc__ or "").partition("\n")[0]
        command = commands.add_parser(name, help=summary, description=summary)
        module.configure(command)
        command.set_defaults(run=module.run)
    args = parser.parse_args(argv)
    return execute(args.run, args)
