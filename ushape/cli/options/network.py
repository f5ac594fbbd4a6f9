"""FILE, and the options that say how to read it."""

import argparse

from ushape.cli.shell import note
from ushape.model.limits import NO_LIMITS, Limits
from ushape.model.network import Graph
from ushape.reading.files.content import Content
from ushape.reading.network import read_content
from ushape.reading.plan import ReadingPlan, add_options


def add_network(parser: argparse.ArgumentParser, optional: bool = False) -> None:
    """Add FILE and the options that say how to read it."""
    parser.add_argument(
        "file",
        nargs="?" if optional else None,
        metavar="FILE",
        help="the tasks: a table, workbook, JSON, IN2 or .alb file; - for stdin",
    )
    group = parser.add_argument_group("reading FILE (what you leave open is guessed)")
    add_options(group.add_argument)


def plan_of(
    args: argparse.Namespace, limits: Limits = NO_LIMITS, current: str | None = None
) -> ReadingPlan:
    """Return how FILE is to be read, with the columns of the limits and of today's stations."""
    return ReadingPlan.of(vars(args)).naming(limits, current)


def read_network(
    args: argparse.Namespace, limits: Limits = NO_LIMITS, current: str | None = None
) -> Graph:
    """Read the network, and tell the user what was chosen and skipped."""
    network = read_content(Content.of(args.file), plan_of(args, limits, current), Content.of)
    for message in network.graph["notes"]:
        note(message)
    return network


def input_files(args: argparse.Namespace) -> list[str]:
    """Return the files that the network is read from, which no output may replace."""
    return [path for path in (args.file, args.arcs) if path]
