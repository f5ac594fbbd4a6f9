"""Change a running line with the fewest moves."""

import argparse

from ushape.cli.options.current import add_current, add_max_stations, read_current
from ushape.cli.options.output import add_output, check_output, emit, wants_report
from ushape.cli.options.question import add_question
from ushape.cli.options.search import add_goals, add_search_options, goal_options, search_options
from ushape.cli.progress import progress_line
from ushape.search.rebalance import rebalance


def configure(parser: argparse.ArgumentParser) -> None:
    add_question(parser)
    add_current(parser, required=True)
    add_max_stations(parser)
    add_goals(parser)
    add_search_options(parser, 10)
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    check_output(args, args.from_balance, moves=True)
    question, current = read_current(args)
    assert current is not None  # the parser requires one
    with progress_line("stations, then moves:") as progress:
        result = rebalance(
            question.graph,
            question.cycle_time,
            current,
            max_stations=args.max_stations,
            compare_straight=wants_report(args),
            progress=progress,
            **question.options,
            **goal_options(args),
            **search_options(args),
        )
    emit(args, question.with_demand(result))
    return 0
