"""Find the line with the fewest stations, or with the shortest cycle time."""

import argparse

from ushape.basics.errors import InputError
from ushape.basics.numbers import plain, show
from ushape.basics.wording import counted
from ushape.cli.options.output import add_output, check_output, emit
from ushape.cli.options.question import Question, add_question, read_question
from ushape.cli.options.search import add_search_options, search_options
from ushape.cli.progress import progress_line
from ushape.cli.shell import note
from ushape.model.balance import Balance
from ushape.reading.balance.files import read_balance
from ushape.reading.balance.stated import StatedBalance
from ushape.search.solve import solve


def configure(parser: argparse.ArgumentParser) -> None:
    add_question(parser)
    parser.add_argument(
        "--stations",
        type=int,
        metavar="M",
        help="find the shortest cycle time for at most M stations",
    )
    parser.add_argument("--start", metavar="BALANCE", help="begin from this .json, .csv or .xlsx")
    parser.add_argument(
        "--level",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="even out the load per station at the end (default: on)",
    )
    add_search_options(parser, 10)
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    if args.stations is not None and (args.cycle_time, args.demand, args.available) != (None,) * 3:
        raise InputError("give either a cycle time or --stations, not both")
    check_output(args, args.start)
    stated = read_balance(args.start) if args.start else None
    question = read_question(args, stated)
    start = _start(args.start, stated, question) if stated else None
    with progress_line("stations" if args.stations is None else "cycle time") as progress:
        result = solve(
            question.graph,
            question.cycle_time if args.stations is None else None,
            level=args.level,
            stations=args.stations,
            start=start,
            progress=progress,
            **question.options,
            **search_options(args),
        )
    if start is None:
        emit(args, result)
        return 0
    comparison = [f"Before      {_in_brief(start)}", f"After       {_in_brief(result.balance)}"]
    before = {"stations": start.stations, "cycle_time": plain(start.cycle_time)}
    if args.json:
        note("\n".join(comparison))
    emit(args, result, "", *comparison, start=before)
    return 0


def _start(path: str, stated: StatedBalance, question: Question) -> Balance:
    problem = question.problem_at(question.cycle_time)
    plan, found = stated.check(problem, counts=False)
    if found:
        lead = f"{path} is no balance to start from ({counted(len(found), 'violation')}):"
        raise InputError("\n  ".join([lead, *found[:20]]))
    return Balance(problem, plan)


def _in_brief(balance: Balance) -> str:
    return (
        f"{counted(balance.stations, 'station')} at cycle time {show(balance.cycle_time)}, "
        f"efficiency {balance.efficiency:.1%}, highest load {show(balance.highest_load)}"
    )
