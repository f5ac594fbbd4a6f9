"""All that a command outside this package takes from it. `ushape.cli.launch` runs one."""

import argparse
from collections.abc import Callable
from pathlib import Path

from ushape.cli.options.current import add_current, add_max_stations, read_current
from ushape.cli.options.cycle_time import add_stations, check_stations, number
from ushape.cli.options.network import add_network, read_network
from ushape.cli.options.output import add_output, check_output, emit
from ushape.cli.options.question import Question, add_question, read_question
from ushape.cli.options.search import add_time_limit
from ushape.results.result import Result

__all__ = [
    "Question",
    "add_network",
    "add_question",
    "add_solver",
    "add_time_limit",
    "number",
    "read_network",
    "read_question",
    "run_solver",
]


def add_solver(parser: argparse.ArgumentParser, time_limit: float) -> None:
    """Add the arguments of a solver for the stations, the cycle time and the moves."""
    add_question(parser)
    add_stations(parser)
    add_current(parser)
    add_max_stations(parser)
    add_time_limit(parser, time_limit)
    add_output(parser)


def run_solver(
    args: argparse.Namespace, solve: Callable[..., Result], also_writes: Path | None = None
) -> int:
    """Read, solve and write. `solve` takes the arguments of `exact.mip.solve`."""
    check_stations(args)
    moves = args.from_balance is not None or args.from_column is not None
    check_output(args, args.from_balance, also=also_writes, moves=moves)
    question, current = read_current(args)
    result = solve(
        question.graph,
        question.cycle_time if args.stations is None else None,
        time_limit=args.time_limit,
        stations=args.stations,
        current=current,
        max_stations=args.max_stations,
        **question.options,
    )
    emit(args, question.with_demand(result))
    return 0
