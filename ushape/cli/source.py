"""The arguments that say which network to read, and at what cycle time."""

import argparse
from fractions import Fraction
from typing import TYPE_CHECKING

from ushape.basics.errors import InputError
from ushape.basics.numbers import positive
from ushape.cli.shell import note, number
from ushape.model.network import Graph, Network
from ushape.model.problem import Problem
from ushape.reading.network import read

if TYPE_CHECKING:
    from ushape.reading.balance.stated import StatedBalance


def add_network(parser: argparse.ArgumentParser) -> None:
    """Add FILE and the options that say how to read it."""
    parser.add_argument(
        "file",
        metavar="FILE",
        help="the tasks: a table, workbook, JSON, IN2 or .alb file; - for stdin",
    )
    group = parser.add_argument_group("reading FILE, where it can be read in two ways")
    group.add_argument("--sheet", metavar="NAME", help="the sheet with the tasks, or its number")
    for column in ("id", "time", "predecessors"):
        group.add_argument(
            f"--{column}-column", metavar="NAME", help="a header, or a number from 1"
        )
    group.add_argument(
        "--arcs", metavar="FILE", help="a second file or sheet with a row for each arc"
    )
    group.add_argument(
        "--decimal", choices=("point", "comma"), help="the decimal mark of the times"
    )


def read_network(args: argparse.Namespace) -> Graph:
    """Read the network, and tell the user what was chosen and skipped."""
    network = read(
        args.file,
        sheet=args.sheet,
        id_column=args.id_column,
        time_column=args.time_column,
        predecessors_column=args.predecessors_column,
        arcs=args.arcs,
        decimal=args.decimal,
    )
    for message in network.graph["notes"]:
        note(message)
    return network


def input_files(args: argparse.Namespace) -> list[str]:
    """Return the files that the network is read from, which no output may replace."""
    return [path for path in (args.file, args.arcs) if path]


def add_cycle_time(parser: argparse.ArgumentParser) -> None:
    """Add C, and `--demand` with `--available` in its place."""
    parser.add_argument(
        "cycle_time",
        nargs="?",
        type=number,
        metavar="C",
        help="the cycle time, in the unit of the task times; an .alb file holds its own",
    )
    parser.add_argument("--demand", type=number, metavar="N", help="products to make in time T")
    parser.add_argument(
        "--available",
        type=number,
        metavar="T",
        help="working time for N products, in the unit of the task times: C is exactly T/N",
    )


def given_cycle_time(args: argparse.Namespace) -> Fraction | None:
    """Return the cycle time that the arguments give, if they do."""
    if args.demand is None and args.available is None:
        return None if args.cycle_time is None else positive(args.cycle_time, "the cycle time")
    if args.demand is None or args.available is None:
        raise InputError("--demand and --available go together")
    if args.cycle_time is not None:
        raise InputError("give either a cycle time or --demand with --available, not both")
    return positive(args.available, "--available") / positive(args.demand, "--demand")


def cycle_time(args: argparse.Namespace, network: Graph) -> Fraction:
    """Return the cycle time from the arguments, else from the file."""
    return given_cycle_time(args) or stored_cycle_time(args, network)


def stored_cycle_time(args: argparse.Namespace, network: Graph) -> Fraction:
    """Return the cycle time that the file holds."""
    if "cycle_time" not in network.graph:
        raise InputError(f"{args.file} holds no cycle time: give one after the file name")
    return positive(network.graph["cycle_time"], f"{args.file}: the cycle time")


def problem_for(args: argparse.Namespace, network: Graph, stated: "StatedBalance") -> Problem:
    """Return the problem that a balance is held against: its own, unless the arguments differ."""
    found = given_cycle_time(args) or stated.cycle_time or stored_cycle_time(args, network)
    return Problem.of(Network.of(network), found, args.layout or stated.layout or "u")
