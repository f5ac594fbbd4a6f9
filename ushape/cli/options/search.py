"""The arguments that steer a search."""

import argparse
from typing import Any


def add_time_limit(parser: argparse._ActionsContainer, default: float, what: str = "") -> None:
    """Add `--time-limit`; `what` says what it applies to."""
    parser.add_argument(
        "--time-limit",
        type=float,
        default=default,
        metavar="S",
        help=f"seconds to search {what}".rstrip() + f" (default: {default:g})",
    )


def add_search_options(parser: argparse.ArgumentParser, time_limit: float, each: str = "") -> None:
    """Add the options that every search takes."""
    group = parser.add_argument_group("search")
    group.add_argument("--no-parallel", action="store_true", help="allow no parallel stations")
    add_time_limit(group, time_limit, each)
    group.add_argument("--threads", type=int, metavar="N", help="(default: one for each core)")
    group.add_argument(
        "--seed", type=int, default=0, metavar="N", help="for the random choices (default: 0)"
    )
    group.add_argument(
        "--memory-limit",
        type=int,
        default=2000,
        metavar="MB",
        help="megabytes for the search (default: 2000)",
    )


def search_options(args: argparse.Namespace) -> dict[str, Any]:
    """Return those options as arguments of `ushape.solve`."""
    names = ("time_limit", "threads", "seed", "memory_limit")
    return {name: getattr(args, name) for name in names} | {"parallel": not args.no_parallel}


def add_goals(parser: argparse.ArgumentParser) -> None:
    """Add what may be asked for beyond the fewest stations."""
    parser.add_argument(
        "--tidy",
        action="store_true",
        help="take the fewest stages that cross the U, and keep related work together",
    )
    parser.add_argument(
        "--level",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="even out the load per station at the end (default: on)",
    )
    parser.add_argument(
        "--certify",
        action="store_true",
        help="put a proof of the bound in the result document, for python -m exact.verify",
    )


def goal_options(args: argparse.Namespace) -> dict[str, Any]:
    """Return those options as arguments of `ushape.solve`."""
    return {name: getattr(args, name) for name in ("tidy", "level", "certify")}
