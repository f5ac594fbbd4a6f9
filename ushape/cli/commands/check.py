"""Check a balance that was made or edited by hand, or today's line as it stands."""

import argparse
import json
import time
from typing import Any

from ushape.basics.errors import InputError
from ushape.basics.numbers import parse, show
from ushape.basics.wording import counted, listed
from ushape.bounds.packing import lower_bound
from ushape.cli.options.current import add_current, column_line
from ushape.cli.options.cycle_time import add_cycle_time
from ushape.cli.options.limits import add_limits
from ushape.cli.options.network import add_network
from ushape.cli.options.output import add_output, check_output, emit
from ushape.cli.options.question import Question, add_layout, read_question
from ushape.cli.shell import note
from ushape.model.balance import Balance
from ushape.model.problem import Problem
from ushape.reading.balance.files import read_balance
from ushape.reading.balance.stated import StatedBalance
from ushape.results.result import Result


def configure(parser: argparse.ArgumentParser) -> None:
    add_network(parser)
    parser.add_argument(
        "balance",
        nargs="?",
        metavar="BALANCE",
        help="a .json, .csv or .xlsx file, as -o writes; left out with --from or --from-column",
    )
    add_cycle_time(parser)
    add_current(parser, required=False)
    add_layout(parser)
    add_limits(parser)
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    _settle_positionals(args)
    check_output(args, args.from_balance)
    question, stated = _read(args)
    started = time.perf_counter()
    problem = question.problem_at(question.cycle_time)
    plan, found = stated.check(problem)
    if found:
        cycle_time = show(question.cycle_time)
        lead = f"Not feasible at cycle time {cycle_time}: {counted(len(found), 'violation')}"
        document = {"status": "infeasible", "violations": found}
        print(json.dumps(document) if args.json else "\n- ".join([lead, *found]))
        if args.output:
            note("nothing was written: only a feasible balance is drawn")
        return 1
    bound, certificate = _bound(problem, stated.certificate)
    result = Result(
        balance=Balance(problem, plan),
        lower_bound=bound,
        method="check",
        runtime=time.perf_counter() - started,
        certificate=certificate,
    )
    emit(args, result, "", *_legend(stated), _verdict(result.stations - bound), violations=[])
    return 0


def _settle_positionals(args: argparse.Namespace) -> None:
    """Where an option names the line, the word after FILE is C and not BALANCE."""
    if args.from_balance is None and args.from_column is None:
        if args.balance is None:
            raise InputError("give the balance to check after FILE, or --from-column NAME")
        args.from_balance = args.balance
    elif args.balance is not None:
        flag = "--from" if args.from_column is None else "--from-column"
        if args.cycle_time is not None:
            raise InputError(f"give either BALANCE or {flag}, not both")
        try:
            args.cycle_time = parse(args.balance)
        except InputError as error:
            raise InputError(f"with {flag}, only a cycle time may follow FILE: {error}") from None


def _read(args: argparse.Namespace) -> tuple[Question, StatedBalance]:
    if args.from_column is None:
        stated = read_balance(args.from_balance)
        return read_question(args, stated), stated
    question = read_question(args, current=args.from_column)
    return question, StatedBalance.of_current(column_line(question, args.from_column))


def _bound(
    problem: Problem, certificate: dict[str, Any] | None
) -> tuple[int, dict[str, Any] | None]:
    """Return the quick bound or what a stored certificate proves, and the certificate if sound."""
    bound = lower_bound(problem)
    if certificate is None:
        return bound, None
    from ushape.checker.certificate import Certificate
    from ushape.checker.proof import CertificateError

    try:
        proved = Certificate.read(certificate, problem.network).stations(problem)
    except CertificateError as error:
        note(f"the certificate is not used: {error}")
        return bound, None
    return max(bound, proved), certificate if proved >= bound else None


def _legend(stated: StatedBalance) -> list[str]:
    """The table numbers the stages from 1, whatever they are called today."""
    if all(label == str(number) for number, label in enumerate(stated.labels, 1)):
        return []
    return [f"The stages are, in order, {listed(stated.labels, 40)}."]


def _verdict(above: int) -> str:
    if not above:
        return "Feasible, and at the lower bound."
    distance = f"{counted(above, 'station')} above the bound"
    return f"Feasible, and {distance}; `ushape rebalance` may do better."
