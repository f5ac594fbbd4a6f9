"""Check a balance that was made or edited by hand."""

import argparse
import json
import time

from ushape.basics.numbers import show
from ushape.basics.wording import counted
from ushape.bounds.packing import lower_bound
from ushape.cli.options.cycle_time import add_cycle_time
from ushape.cli.options.limits import add_limits
from ushape.cli.options.network import add_network
from ushape.cli.options.output import add_output, check_output, emit
from ushape.cli.options.question import add_layout, read_question
from ushape.cli.shell import note
from ushape.model.balance import Balance
from ushape.reading.balance.files import read_balance
from ushape.results.result import Result


def configure(parser: argparse.ArgumentParser) -> None:
    add_network(parser)
    parser.add_argument(
        "balance", metavar="BALANCE", help="a .json, .csv or .xlsx file, as -o writes"
    )
    add_cycle_time(parser)
    add_layout(parser)
    add_limits(parser)
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    check_output(args, args.balance)
    stated = read_balance(args.balance)
    question = read_question(args, stated)
    started = time.perf_counter()
    problem = question.problem_at(question.cycle_time)
    plan, found = stated.check(problem)
    if found:
        cycle_time = show(problem.in_units(problem.cycle_time))
        lead = f"Not feasible at cycle time {cycle_time}: {counted(len(found), 'violation')}"
        document = {"status": "infeasible", "violations": found}
        print(json.dumps(document) if args.json else "\n- ".join([lead, *found]))
        if args.output:
            note("nothing was written: only a feasible balance is drawn")
        return 1
    result = Result(
        balance=Balance(problem, plan),
        lower_bound=(bound := lower_bound(problem)),
        method="check",
        runtime=time.perf_counter() - started,
    )
    if above := result.stations - bound:
        distance = (
            f"{counted(above, 'station')} above the bound; `ushape solve --start` may do better"
        )
    else:
        distance = "at the lower bound"
    emit(args, result, "", f"Feasible, and {distance}.", violations=[])
    return 0
