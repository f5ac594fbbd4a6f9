"""Balance U-shaped and straight assembly lines with the fewest stations.

A module for each command of `ushape`, and one for `python -m ushape.heuristic`.
"""

from importlib import import_module

from ushape.basics.version import VERSION
from ushape.cli.shell import Parser, summary

_COMMANDS = (
    "edit",
    "solve",
    "rebalance",
    "sweep",
    "check",
    "simulate",
    "info",
    "template",
    "batch",
    "compile",
)


def configure(parser: Parser) -> None:
    parser.epilog = (
        "Exit status: 0 a result, 1 no feasible balance or a failed check, 2 bad input, "
        "3 an unexpected fault."
    )
    parser.add_argument("--version", action="version", version=f"ushape {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in _COMMANDS:
        module = import_module(f"{__name__}.{name}")
        commands.add_parser(name, help=summary(module)).adopt(module)
