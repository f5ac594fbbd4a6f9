"""The arguments that say which network to read, and at what cycle time."""

import argparse
from fractions import Fraction

from ushape.cli.shell import note, number
from ushape.io import read
from ushape.model.errors import InputError
from ushape.model.network import Graph
from ushape.model.numbers import positive


def add_network(parser: argparse.ArgumentParser) -> None:
    """Add FILE and the options that say how to read it."""
    parser.add_argument("file", metavar="FILE", help="the tasks: a table, IN2 or .alb file")


def read_network(args: argparse.Namespace) -> Graph:
    """Read the network, and tell the user what was chosen and skipped."""
    network = read(args.file)
    for message in network.graph.get("notes", ()):
        note(message)
    return network


def input_files(args: argparse.Namespace) -> list[str]:
    """Return the files that the network is read from, which no output may replace."""
    return [args.file]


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
