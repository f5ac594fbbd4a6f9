"""Check a balance that was made or edited by hand."""

import argparse
import json
import time

from ushape.basics.numbers import show
from ushape.basics.wording import counted
from ushape.bounds.packing import lower_bound
from ushape.cli import output, source
from ushape.cli.shell import add_layout, note
from ushape.model.balance import Balance
from ushape.reading.balance.files import read_balance
from ushape.results.result import Result


def configure(parser: argparse.ArgumentParser) -> None:
    source.add_network(parser)
    parser.add_argument(
        "balance", metavar="BALANCE", help="a .json, .csv or .xlsx file, as -o writes"
    )
    source.add_cycle_time(parser)
    add_layout(parser, None)
    output.add_output(parser)


def run(args: argparse.Namespace) -> int:
    output.check_output(args, [*source.input_files(args), args.balance])
    network, stated = source.read_network(args), read_balance(args.balance)
    started = time.perf_counter()
    problem = source.problem_for(args, network, stated)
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
    output.emit(args, result, "", f"Feasible, and {distance}.", violations=[])
    return 0
