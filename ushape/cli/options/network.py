"""FILE, and the options that say how to read it."""

import argparse

from ushape.cli.shell import note
from ushape.model.limits import NO_LIMITS, Limits
from ushape.model.network import Graph
from ushape.reading.files.content import Content
from ushape.reading.network import read_content
from ushape.reading.table.choices import Choices


def add_network(parser: argparse.ArgumentParser, optional: bool = False) -> None:
    """Add FILE and the options that say how to read it."""
    parser.add_argument(
        "file",
        nargs="?" if optional else None,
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


def choices_of(
    args: argparse.Namespace, limits: Limits = NO_LIMITS, current: str | None = None
) -> Choices:
    """Return how FILE is to be read, with the columns of the limits and of today's stations."""
    return Choices(
        sheet=args.sheet,
        id_column=args.id_column,
        time_column=args.time_column,
        predecessors_column=args.predecessors_column,
        arcs=args.arcs,
        decimal=args.decimal,
        encoding=args.encoding,
        in_order=args.in_order,
        current=current,
    ).naming(limits)


def read_network(
    args: argparse.Namespace, limits: Limits = NO_LIMITS, current: str | None = None
) -> Graph:
    """Read the network, and tell the user what was chosen and skipped."""
    network = read_content(Content.of(args.file), choices_of(args, limits, current), Content.of)
    for message in network.graph["notes"]:
        note(message)
    return network


def input_files(args: argparse.Namespace) -> list[str]:
    """Return the files that the network is read from, which no output may replace."""
    return [path for path in (args.file, args.arcs) if path]
