"""The cycle time: given as it is, given as working time over demand, or asked for."""

import argparse
from fractions import Fraction

from ushape.basics.errors import InputError
from ushape.basics.numbers import parse, positive
from ushape.model.limits import NO_LIMITS, Limits


def number(text: str) -> Fraction:
    """Parse an argument exactly."""
    try:
        return parse(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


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
        help="working time for N products, in the unit of the task times: C is exactly T/N. "
        "With --model, N is by default the models' total demand",
    )


def given_cycle_time(args: argparse.Namespace, limits: Limits = NO_LIMITS) -> Fraction | None:
    """Return the cycle time that the arguments give, if they do. Models bring their own demand."""
    if args.demand is None and args.available is None:
        return None if args.cycle_time is None else positive(args.cycle_time, "the cycle time")
    if args.available is None or (args.demand is None and not limits.models):
        raise InputError("--demand and --available go together; --model can give the demand")
    if args.cycle_time is not None:
        raise InputError("give either a cycle time or --available, not both")
    demand = sum(limits.models.values()) if args.demand is None else args.demand
    return positive(args.available, "--available") / positive(demand, "--demand")


def add_stations(parser: argparse.ArgumentParser) -> None:
    """Add `--stations`, which asks for the cycle time."""
    parser.add_argument(
        "--stations",
        type=int,
        metavar="M",
        help="find the shortest cycle time for at most M stations",
    )


def check_stations(args: argparse.Namespace) -> None:
    """Refuse a cycle time that is both given and asked for."""
    if args.stations is not None and (args.cycle_time, args.demand, args.available) != (None,) * 3:
        raise InputError("give either a cycle time or --stations, not both")
