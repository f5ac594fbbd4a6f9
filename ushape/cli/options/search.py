"""The arguments that steer a search."""

import argparse
from typing import Any


def add_time_limit(parser: argparse.ArgumentParser, default: float, what: str = "") -> None:
    """Add `--time-limit`; `what` says what it applies to."""
    parser.add_argument(
        "--time-limit",
        type=float,
        default=default,
        metavar="S",
        help=f"seconds to search{what and ' ' + what} (default: {default:g})",
    )


def add_search_options(parser: argparse.ArgumentParser, time_limit: float, each: str = "") -> None:
    """Add the options that `solve` and `sweep` share."""
    parser.add_argument("--no-parallel", action="store_true", help="allow no parallel stations")
    add_time_limit(parser, time_limit, each)
    parser.add_argument("--threads", type=int, metavar="N", help="(default: one for each core)")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="(default: 0)")
    parser.add_argument(
        "--memory-limit",
        type=int,
        default=2000,
        metavar="MB",
        help="for the search (default: 2000)",
    )


def search_options(args: argparse.Namespace) -> dict[str, Any]:
    """Return those options as arguments of `ushape.solve`."""
    names = ("time_limit", "threads", "seed", "memory_limit")
    return {name: getattr(args, name) for name in names} | {"parallel": not args.no_parallel}
