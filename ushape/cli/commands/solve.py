"""Find the line with the fewest stations, or with the shortest cycle time."""

import argparse
from fractions import Fraction
from typing import Any

from ushape.basics.errors import InputError
from ushape.basics.numbers import plain
from ushape.basics.wording import counted
from ushape.cli.options.cycle_time import add_stations, check_stations
from ushape.cli.options.output import add_output, check_output, emit, wants_report
from ushape.cli.options.project import board_as_start, with_conditions
from ushape.cli.options.question import Question, add_question, read_question
from ushape.cli.options.search import add_goals, add_search_options, goal_options, search_options
from ushape.cli.options.simulation import add_meet_demand, given_conditions
from ushape.cli.progress import progress_line
from ushape.cli.shell import note
from ushape.model.balance import Balance, problem_of
from ushape.reading.balance.files import read_balance
from ushape.reading.balance.stated import StatedBalance
from ushape.results.figures import Times
from ushape.search.objectives.spans import ample_cycle_time, at_ticks, tightest
from ushape.search.solve import solve


def configure(parser: argparse.ArgumentParser) -> None:
    add_question(parser)
    add_stations(parser)
    parser.add_argument("--start", metavar="BALANCE", help="begin from this .json, .csv or .xlsx")
    add_goals(parser)
    add_meet_demand(parser)
    add_search_options(parser, 10)
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    check_stations(args)
    check_output(args, args.start)
    stated = None if args.start is None else read_balance(args.start)
    question = read_question(args, stated).with_pins()
    start = _start(args, stated, question) if stated else None
    conditions = given_conditions(args)
    if args.meet_demand:
        conditions = with_conditions(conditions, question.project)
    with progress_line("stations" if args.stations is None else "cycle time") as progress:
        result = solve(
            question.graph,
            **_pace(args, question),
            meet_demand=args.meet_demand,
            start=start or _board(args, question),
            compare_straight=wants_report(args),
            compare_parallel=wants_report(args),
            progress=progress,
            **question.options,
            **conditions,
            **goal_options(args),
            **search_options(args),
        )
    result = question.with_demand(result)
    if start is None:
        emit(args, result)
        return 0
    comparison = [f"Before      {_in_brief(start)}", f"After       {_in_brief(result.balance)}"]
    before = {"stations": start.stations, "cycle_time": plain(start.cycle_time)}
    if args.json:
        note("\n".join(comparison))
    emit(args, result, "", *comparison, start=before)
    return 0


def _pace(args: argparse.Namespace, question: Question) -> dict[str, Any]:
    """Return the arguments of `solve` that say how fast the line must be."""
    demand = question.demand
    if args.stations is not None:
        return {"stations": args.stations, **demand.options()}
    # A stored line that meets its demand has a cycle time of its own, which is shorter.
    if args.meet_demand and demand.units:
        return demand.options()
    cycle_time = (args.meet_demand and question.takt) or question.cycle_time
    return {"cycle_time": cycle_time, "available": demand.available, "oee": demand.oee}


def _board(args: argparse.Namespace, question: Question) -> Balance | None:
    """Return a project's board if it will do as a start, so that the result is never worse."""
    if question.project is None or args.stations is not None or args.meet_demand:
        return None
    return board_as_start(question.project, question.problem_at(question.cycle_time))


def _start(args: argparse.Namespace, stated: StatedBalance, question: Question) -> Balance:
    """Return the start. Where neither it nor FILE has a cycle time, `--stations` needs none."""
    untimed = args.stations is not None and not question.has_cycle_time
    problem = question.problem_at(Fraction(1) if untimed else question.cycle_time)
    if untimed:
        problem = at_ticks(problem, ample_cycle_time(problem))
    plan, found = stated.check(problem, counts=False)
    if found:
        lead = f"{args.start} is no balance to start from ({counted(len(found), 'violation')}):"
        advice = "`ushape rebalance --from` takes any line, and mends it"
        raise InputError("\n".join(["\n  ".join([lead, *found[:20]]), advice]))
    return Balance(at_ticks(problem, tightest(problem, plan)) if untimed else problem, plan)


def _in_brief(balance: Balance) -> str:
    problem = problem_of(balance)
    times = Times.of(problem.network)
    return (
        f"{counted(balance.stations, 'station')} at cycle time {times.cycle_time(problem)}, "
        f"efficiency {balance.efficiency:.1%}, highest load {times(balance.highest_load)}"
    )
