"""Check a balance that was made or edited by hand, or today's line as it stands."""

import argparse
import json
import time
from typing import Any

from ushape.basics.wording import counted, listed
from ushape.bounds.packing import lower_bound
from ushape.cli.options.current import add_stated, read_stated
from ushape.cli.options.output import add_output, check_output, emit
from ushape.cli.shell import note
from ushape.model.balance import Balance
from ushape.model.problem import Problem
from ushape.reading.balance.stated import StatedBalance
from ushape.results.figures import Times
from ushape.results.result import Result


def configure(parser: argparse.ArgumentParser) -> None:
    add_stated(parser)
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    question, stated = read_stated(args, check_output)
    started = time.perf_counter()
    problem = question.problem_at(question.cycle_time)
    plan, found = stated.check(problem)
    if found:
        cycle_time = Times.of(problem.network).cycle_time(problem)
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
        demand=question.demand,
    )
    emit(args, result, "", *_legend(stated), _verdict(result.stations - bound), violations=[])
    return 0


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
