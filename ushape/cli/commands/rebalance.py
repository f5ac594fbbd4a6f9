"""Change a running line with the fewest moves."""

import argparse

from ushape.basics.errors import InputError
from ushape.cli.options.current import add_current, add_max_stations, read_current
from ushape.cli.options.output import add_output, check_output, emit, wants_report
from ushape.cli.options.project import todays_line
from ushape.cli.options.question import add_question
from ushape.cli.options.search import add_goals, add_search_options, goal_options, search_options
from ushape.cli.progress import progress_line
from ushape.projects.file import is_project_file
from ushape.search.rebalance import rebalance


def configure(parser: argparse.ArgumentParser) -> None:
    add_question(parser)
    add_current(parser)
    add_max_stations(parser)
    add_goals(parser)
    add_search_options(parser, 10)
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    check_output(args, args.from_balance, moves=True)
    if args.from_balance is None and args.from_column is None and not is_project_file(args.file):
        raise InputError("give today's line with --from BALANCE or --from-column NAME")
    question, current = read_current(args)
    if current is None:
        assert question.project
        current = todays_line(question.project)
    with progress_line("stations, then moves:") as progress:
        result = rebalance(
            question.with_pins().graph,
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
