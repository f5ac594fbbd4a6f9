"""FILE, and the options that say how to read it."""

import argparse
from typing import Any

from ushape.cli.shell import note
from ushape.model.limits import NO_LIMITS, Limits
from ushape.model.network import Graph
from ushape.reading.network import read

_OPTIONS = (
    *("sheet", "id_column", "time_column", "predecessors_column"),
    *("in_order", "arcs", "decimal", "encoding"),
)


def add_network(parser: argparse.ArgumentParser) -> None:
    """Add FILE and the options that say how to read it."""
    parser.add_argument(
        "file",
        metavar="FILE",
        help="the tasks: a table, workbook, JSON, IN2 or .alb file; - for stdin",
    )
    add = parser.add_argument_group("reading FILE, where it can be read in two ways").add_argument
    add("--sheet", metavar="NAME", help="the sheet with the tasks, or its number")
    add("--id-column", metavar="NAME", help="a header, or a number from 1")
    add("--time-column", metavar="NAME", help="a header, or a number from 1")
    add("--predecessors-column", metavar="NAME", help="a header, a number from 1, or none")
    add("--in-order", action="store_true", help="each task follows the one in the row above")
    add("--arcs", metavar="FILE", help="a second file or sheet with the arcs: pairs, matrix or DOT")
    add("--decimal", choices=("point", "comma"), help="the decimal mark of the times")
    add("--encoding", metavar="NAME", help="of a text file, such as cp1250 or gbk")


def reading_options(args: argparse.Namespace, limits: Limits = NO_LIMITS) -> dict[str, Any]:
    """Return the keyword arguments of `ushape.read` that the options and the limits give."""
    columns = {name: getattr(limits, name) for name in ("models", "spread", "max_sum", "max_kinds")}
    return {name: getattr(args, name) for name in _OPTIONS} | columns


def read_network(
    args: argparse.Namespace, limits: Limits = NO_LIMITS, current: str | None = None
) -> Graph:
    """Read the network, and tell the user what was chosen and skipped.

    The columns that `limits` name, and the one of today's stations, become node attributes.
    """
    network = read(args.file, **reading_options(args, limits), current=current)
    for message in network.graph["notes"]:
        note(message)
    return network


def input_files(args: argparse.Namespace) -> list[str]:
    """Return the files that the network is read from, which no output may replace."""
    return [path for path in (args.file, args.arcs) if path]
