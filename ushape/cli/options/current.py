"""The arguments that say where today's line is written down."""

import argparse

from ushape.basics.errors import InputError
from ushape.basics.wording import quoted
from ushape.cli.options.question import Question, read_question
from ushape.model.moves import CurrentLine
from ushape.reading.balance.files import read_balance


def add_current(parser: argparse.ArgumentParser, required: bool) -> None:
    """Add `--from` and `--from-column`, of which one at most may be given."""
    either = parser.add_mutually_exclusive_group(required=required)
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
