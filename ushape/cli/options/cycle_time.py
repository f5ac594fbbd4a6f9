"""The cycle time: given as it is, given as working time over demand, or asked for."""

import argparse
from fractions import Fraction

from ushape.basics.demand import NO_DEMAND, Demand
from ushape.basics.errors import InputError
from ushape.basics.numbers import parse, positive
from ushape.model.limits import NO_LIMITS, Limits

_DEMAND_FLAGS = ("demand", "available", "oee")


def number(text: str) -> Fraction:
    """Parse an argument exactly."""
    try:
        return parse(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_cycle_time(parser: argparse.ArgumentParser) -> None:
    """Add C, and the demand that may stand in its place."""
    parser.add_argument(
        "cycle_time",
        nargs="?",
        type=number,
        metavar="C",
        help="the cycle time, in the unit of the task times; an .alb file holds its own",
    )
    add_working_time(parser).add_argument(
        "--demand",
        metavar="N",
        help="the units to make in time T, in place of C: C is then P * T / N "
        "(default with --model: the total demand of the models)",
    )


def add_working_time(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    """Add `--available` and `--oee`, and return their group."""
    group = parser.add_argument_group("demand and working time")
    group.add_argument(
        "--available",
        metavar="T",
        help="the working time, as 7.5h, 450min or 7:30, or a number in the unit of the task times",
    )
    group.add_argument(
        "--oee", metavar="P", help="the share of that time in which the line really runs, as 85%%"
    )
    return group


def given_demand(args: argparse.Namespace, stored: Demand = NO_DEMAND) -> Demand:
    """Return the demand that the arguments give and, flag by flag, else the stored one."""
    options = stored.options()
    if args.cycle_time is not None and args.demand is not None:
        raise InputError("give either a cycle time or --demand, not both")
    if not _is_paced_by_demand(args):
        options.pop("demand", None)
    given = {name: getattr(args, name) for name in _DEMAND_FLAGS}
    return Demand.of(**options | {name: text for name, text in given.items() if text is not None})


def given_cycle_time(
    args: argparse.Namespace,
    limits: Limits = NO_LIMITS,
    unit: str | None = None,
    stored: Demand = NO_DEMAND,
) -> Fraction | None:
    """Return the cycle time that the arguments give, if they do. Models bring their own demand.

    `unit` is that of the task times.
    """
    demand = given_demand(args, stored)
    of_demand = demand.cycle_time(unit, sum(limits.models.values()))
    if args.cycle_time is not None:
        return positive(args.cycle_time, "the cycle time")
    is_new = any(getattr(args, name) is not None for name in _DEMAND_FLAGS)
    return of_demand if is_new and _is_paced_by_demand(args) else None


def _is_paced_by_demand(args: argparse.Namespace) -> bool:
    return args.cycle_time is None and getattr(args, "stations", None) is None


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
    if args.stations is not None and (args.cycle_time, args.demand) != (None, None):
        raise InputError("give either a cycle time (or --demand) or --stations, not both")
