"""The arguments that say where a line is written down: today's, or one to judge."""

import argparse
from collections.abc import Callable
from contextlib import suppress

from ushape.basics.errors import InputError
from ushape.basics.numbers import parse
from ushape.basics.wording import quoted
from ushape.cli.options.cycle_time import add_cycle_time
from ushape.cli.options.limits import add_limits
from ushape.cli.options.network import add_network
from ushape.cli.options.question import Question, add_layout, read_question
from ushape.model.moves import CurrentLine
from ushape.projects.file import is_project_file
from ushape.projects.results import stated_balance
from ushape.reading.balance.files import read_balance
from ushape.reading.balance.stated import StatedBalance


def add_current(parser: argparse.ArgumentParser) -> None:
    """Add `--from` and `--from-column`, of which one at most may be given."""
    either = parser.add_mutually_exclusive_group()
    either.add_argument(
        "--from", dest="from_balance", metavar="BALANCE", help="today's line: .json, .csv or .xlsx"
    )
    either.add_argument(
        "--from-column", metavar="NAME", help="the column of FILE with each task's station today"
    )


def add_max_stations(parser: argparse.ArgumentParser) -> None:
    """Add `--max-stations`."""
    parser.add_argument(
        "--max-stations",
        type=int,
        metavar="M",
        help="the fewest moves within M stations (default: within the fewest stations)",
    )


def read_current(args: argparse.Namespace) -> tuple[Question, CurrentLine | None]:
    """Read the question, and today's line if the arguments name one."""
    if args.from_balance is not None:
        stated = read_balance(args.from_balance)
        question = read_question(args, stated)
        return question, stated.current_line(question.network)
    question = read_question(args, current=args.from_column)
    return question, None if args.from_column is None else column_line(question, args.from_column)


def column_line(question: Question, column: str) -> CurrentLine:
    """Return the line that a column of stations describes."""
    try:
        return CurrentLine.of_labels(dict(question.graph.nodes(data=column)))
    except InputError as error:
        raise InputError(f"{question.file}, column {quoted(column)}: {error}") from None


def add_stated(parser: argparse.ArgumentParser) -> None:
    """Add FILE, BALANCE and C, for a command that takes a line as it is."""
    add_network(parser)
    parser.add_argument(
        "balance",
        nargs="?",
        metavar="BALANCE",
        help="a .json, .csv or .xlsx file, as -o writes; "
        "left out with a project, --from or --from-column",
    )
    add_cycle_time(parser)
    add_current(parser)
    add_layout(parser)
    add_limits(parser)


def read_stated(
    args: argparse.Namespace, check_output: Callable[[argparse.Namespace, str | None], None]
) -> tuple[Question, StatedBalance]:
    """Read the question and the line. First `check_output` is told which balance file is read."""
    _settle_positionals(args)
    check_output(args, args.from_balance)
    if args.from_balance is not None:
        stated = read_balance(args.from_balance)
        return read_question(args, stated), stated
    question = read_question(args, current=args.from_column)
    if question.project and args.from_column is None:
        return question, stated_balance(question.project.line, args.file)
    return question, StatedBalance.of_current(column_line(question, args.from_column))


def _settle_positionals(args: argparse.Namespace) -> None:
    """Where an option or a project has the line, a number after FILE is C and not BALANCE."""
    if args.from_balance is None and args.from_column is None:
        if is_project_file(args.file):
            with suppress(InputError):
                if args.balance is not None and args.cycle_time is None:
                    args.cycle_time, args.balance = parse(args.balance), None
        elif args.balance is None:
            raise InputError("give the balance after FILE, or --from-column NAME")
        args.from_balance = args.balance
    elif args.balance is not None:
        flag = "--from" if args.from_column is None else "--from-column"
        if args.cycle_time is not None:
            raise InputError(f"give either BALANCE or {flag}, not both")
        try:
            args.cycle_time = parse(args.balance)
        except InputError as error:
            raise InputError(f"with {flag}, only a cycle time may follow FILE: {error}") from None
