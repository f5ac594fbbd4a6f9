"""Stations by choice on the 269 and the parallel sample, beside CP-SAT, and their certificates.

"ushape" and "cp_sat" seek only the fewest stations, so their seconds can be compared. "certified"
is a whole solve, with the most stages and a certificate, which `exact.verify` then judges.
"""

import json
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import NamedTuple

import ushape
from benchmarks import data, harness
from benchmarks.harness import Outcome, print_row
from exact.verify.claims import verify
from ushape.model.balance import Balance, problem_of
from ushape.model.limits import Limits
from ushape.model.network import Network
from ushape.model.problem import Problem
from ushape.reading.balance.files import from_document
from ushape.search.driver import Driver
from ushape.search.first_goals import fewest_stations
from ushape.search.solve import settings_of

SETS: dict[str, Callable[[], list[data.Case]]] = {
    "classic": data.classic,
    "parallel": data.parallel_sample,
}
SOLVERS = ("ushape", "cp_sat", "certified")
_MEGABYTES = 2000  # the default of `ushape.solve`


class Row(NamedTuple):
    """One run of ours. `verdict` is empty without a certificate."""

    name: str
    cycle_time: int
    lower: int
    stations: int
    seconds: float
    verdict: str = ""

    @property
    def outcome(self) -> Outcome:
        return Outcome(self.name, self.cycle_time, self.lower, self.stations, self.seconds, 0)


def main() -> None:
    parser = harness.parser(__doc__, time_limit=2)
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS)
    parser.add_argument("--sets", nargs="+", choices=SETS, default=list(SETS))
    parser.add_argument("--max-parallel", nargs="+", type=int, default=[2, 3], metavar="K")
    parser.add_argument("--every", type=int, default=1, help="take only every nth problem")
    args = parser.parse_args()
    print_row(
        *("set", "K", "solver", "proved", "stations in all", "summed gap", "seconds"),
        *("on its proofs: its s / ours", "proofs confirmed"),
        heading=True,
    )
    for name in args.sets:
        plain = harness.chosen(SETS[name](), args)[:: args.every]
        for most in args.max_parallel:
            cases, ours = [_by_choice(case, most) for case in plain], None
            for solver in sorted(args.solvers, key=SOLVERS.index):
                title, ratio, confirmed = f"choice-{name}-{most}", "", ""
                if solver == "cp_sat":
                    outcomes = harness.run(solver, cases, args.time_limit, args.jobs, title)
                    ratio = harness.time_ratio(outcomes, ours) if ours else ""
                else:
                    rows = _run(solver, cases, args.time_limit, args.jobs, title)
                    outcomes = [row.outcome for row in rows]
                    if solver == "ushape":
                        ours = outcomes
                    else:
                        confirmed = _confirmed(rows)
                print_row(name, most, solver, *_summary(outcomes), ratio, confirmed)


def _by_choice(case: data.Case, most: int) -> data.Case:
    """The best line by the paper's rule is still a line, so no bound may pass it."""
    return replace(case, reference={"upper": case.optimum[1]}, limits={"max_parallel": most})


def _run(solver: str, cases: Sequence[data.Case], limit: float, jobs: int, title: str) -> list[Row]:
    work = partial(_stations if solver == "ushape" else _certified, limit)
    title += "" if solver == "ushape" else "-certified"
    rows = []
    for case, row in harness.each(work, cases, "ushape", jobs, title):
        case.confirm(row.lower, row.stations)
        rows.append(row)
    return rows


def _stations(limit: float, case: data.Case) -> Row:
    graph = case.network
    started = time.perf_counter()
    problem = Problem.of(Network.of(graph, Limits.of(case.limits)), case.cycle_time)
    settings = settings_of(limit, 1, 0, _MEGABYTES, level=False, parallel=True, progress=None)
    found = fewest_stations(Driver(settings, started), problem)
    stations = Balance(problem, found.plan).stations
    return Row(
        case.name, case.cycle_time, int(found.bound), stations, time.perf_counter() - started
    )


def _certified(limit: float, case: data.Case) -> Row:
    result = ushape.solve(
        case.network, case.cycle_time, limit, threads=1, level=False, certify=True, **case.limits
    )
    document = json.loads(json.dumps(result.to_dict()), parse_float=Decimal)
    verdict = verify(problem_of(result.balance), from_document(case.name, document), document)
    if verdict.word == "Wrong":
        raise SystemExit(f"{case.name} at {case.cycle_time}: {verdict}")
    lower = int(result.lower_bound)
    return Row(case.name, case.cycle_time, lower, result.stations, result.runtime, verdict.word)


def _summary(outcomes: Sequence[Outcome]) -> list[object]:
    """Every solver starts from a balance, so each outcome has stations."""
    stations = sum(outcome.stations or 0 for outcome in outcomes)
    return [
        _share(sum(outcome.proved for outcome in outcomes), len(outcomes)),
        f"{stations:,}",
        stations - sum(outcome.lower for outcome in outcomes),
        f"{sum(outcome.seconds for outcome in outcomes):.1f}",
    ]


def _confirmed(rows: Sequence[Row]) -> str:
    proved = [row for row in rows if row.lower == row.stations]
    return _share(sum(row.verdict == "Confirmed" for row in proved), len(proved))


def _share(part: int, whole: int) -> str:
    return f"{part}/{whole} ({part / (whole or 1):.1%})"


if __name__ == "__main__":
    main()
