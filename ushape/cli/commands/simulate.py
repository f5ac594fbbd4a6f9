"""Simulate a line: what it makes when times vary, and where its people wait."""

import argparse
import json
import time
from pathlib import Path
from typing import Any

from ushape.basics.numbers import plain, seconds
from ushape.basics.wording import counted
from ushape.bounds.packing import lower_bound
from ushape.cli.options.current import add_stated, read_stated
from ushape.cli.options.output import add_output, check_output, write_files, write_result
from ushape.cli.options.project import with_conditions
from ushape.cli.options.simulation import add_conditions, given_conditions
from ushape.cli.progress import status_line
from ushape.cli.shell import note
from ushape.model.balance import Balance
from ushape.model.problem import Plan, Problem
from ushape.reading.balance.stated import StatedBalance
from ushape.results.output import words
from ushape.results.output.record import Conditions, Output
from ushape.results.result import Result
from ushape.results.usage import usages
from ushape.simulation.route import breaks_in_route
from ushape.simulation.simulate import expected_output
from ushape.writing.atomic import replacing
from ushape.writing.facts import headline_of
from ushape.writing.to_json import write_document


def configure(parser: argparse.ArgumentParser) -> None:
    add_stated(parser)
    group = add_conditions(parser)
    group.add_argument("--seed", type=int, default=0, metavar="N", help="(default: 0)")
    group.add_argument(
        "--time-limit", type=float, default=10, metavar="S", help="in seconds (default: 10)"
    )
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    given, time_limit = given_conditions(args), seconds(args.time_limit)
    question, stated = read_stated(args, check_output)
    conditions = Conditions.of(**with_conditions(given, question.project), seed=args.seed)
    started = time.perf_counter()
    problem = question.problem_at(question.cycle_time)
    plan, violations = stated.check(problem)
    if breaks := breaks_in_route(problem, plan, stated.labels):
        lead = f"This line cannot be simulated: {counted(len(breaks), 'violation')}"
        refusal = {"status": "infeasible", "violations": violations}
        print(json.dumps(refusal) if args.json else "\n- ".join([lead, *breaks]))
        return 1
    with status_line() as say:

        def progress(share: float, error: float) -> None:
            if say:
                say(f"{share:.1%} of the demand, to within {error:.1%}")

        output = expected_output(
            problem,
            plan,
            conditions,
            demand=question.demand,
            asked=question.takt,
            stations=_stations(problem, plan, stated),
            time_limit=time_limit,
            progress=progress,
            compare=True,
        )
    if not output.precise:
        cause = "interrupted" if output.interrupted else "the time limit ended the run"
        note(f"{cause}: the interval may be wider than 0.5%")
    if violations:
        _emit_overloaded(args, problem, plan, output, violations, stated)
        return 0
    result = Result(
        balance=Balance(problem, plan),
        lower_bound=lower_bound(problem),
        method="check",
        runtime=time.perf_counter() - started,
        demand=question.demand,
        output=output,
    )
    document = result.to_dict() | {"violations": []}
    print(json.dumps(document) if args.json else _as_text(problem, output, [], stated), flush=True)
    write_result(args, result, document)
    return 0


def _stations(problem: Problem, plan: Plan, stated: StatedBalance) -> list[int]:
    """A stage has the people that the file gives it, even if its tasks ask for other numbers."""
    stages = enumerate(usages(problem, plan), 1)
    return [max(stated.counts.get(number, ()), default=0) or s.stations for number, s in stages]


def _as_text(problem: Problem, output: Output, violations: list[str], stated: StatedBalance) -> str:
    lines = [headline_of(problem, sum(output.stations))]
    if violations:
        lines.append(f"It is simulated as it is, with {counted(len(violations), 'violation')}:")
        lines += [f"- {violation}" for violation in violations]
    return "\n".join([*lines, "", words.as_text(output, stated.labels)])


def _emit_overloaded(
    args: argparse.Namespace,
    problem: Problem,
    plan: Plan,
    output: Output,
    violations: list[str],
    stated: StatedBalance,
) -> None:
    document: dict[str, Any] = {
        "status": "infeasible",
        "violations": violations,
        "cycle_time": plain(problem.in_units(problem.cycle_time)),
        "stations": sum(output.stations),
        "output": output.to_dict(),
    }
    text = json.dumps(document) if args.json else _as_text(problem, output, violations, stated)
    print(text, flush=True)

    def write(path: Path) -> None:
        if path.suffix.lower() == ".json":
            with replacing(path) as draft:
                write_document(document, draft)
        else:
            from ushape.writing.page.html import write_draft

            write_draft(
                problem, plan, path, demand=output.shift, output=output, violations=violations
            )

    possible = [path for path in args.output if path.suffix.lower() in (".html", ".json")]
    write_files(possible, write)
    for path in args.output:
        if path not in possible:
            note(f"{path} was not written: a line with violations has only .html and .json")
