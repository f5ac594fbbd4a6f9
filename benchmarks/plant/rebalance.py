"""Rebalance an optimal line on each of Scholl's networks, beside CP-SAT.

`scatter` puts six tasks into other stages, so six moves are enough. `change` makes the cycle time
1, 3 and 10% longer or shorter, as a coin falls.
"""

import argparse
import math
import random
import time
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import NamedTuple

import ushape
from benchmarks import data, harness
from benchmarks.harness import print_row
from ushape.model.balance import Balance, plan_of, problem_of
from ushape.model.moves import count_moves
from ushape.model.network import Network
from ushape.model.problem import Plan

_SCATTERED = 6
_PERCENTS = (1, 3, 10)
_PARTS = ("change", "scatter")
_SUMMED = ("stations", "moves", "least_moves", "proved")


class Job(NamedTuple):
    """A case, and the stage that each task has today."""

    case: data.Case
    current: dict[Hashable, int]


class Outcome(NamedTuple):
    """One solver on one job."""

    name: str
    cycle_time: int
    lower: int
    stations: int
    least_moves: int
    moves: int
    seconds: float

    @property
    def goals(self) -> tuple[int, int]:
        return self.stations, self.moves

    @property
    def proved(self) -> bool:
        return self.goals == (self.lower, self.least_moves)


def optimal_line(cases: Sequence[data.Case]) -> Job:
    """Return a network's line at its middle cycle time, or at the next that is quickly proved."""
    for case in (*cases[len(cases) // 2 :], *cases):
        result = ushape.solve(case.network, case.cycle_time, threads=1, level=False)
        if result.status == "optimal":
            stages = enumerate(result.balance.stages, 1)
            current = {task: k for k, stage in stages for task in (*stage.front, *stage.back)}
            return Job(replace(case, reference={"upper": result.stations}), current)
    raise SystemExit(f"no line on {cases[0].name} was proved optimal")


def scattered(line: Job, seed: int) -> Job:
    """Return the line with six tasks in other stages, whatever that breaks."""
    rng, current = random.Random(f"{seed} {line.case.name}"), dict(line.current)
    stages = set(current.values())
    for task in rng.sample(list(line.case.network), _SCATTERED):
        current[task] = rng.choice(sorted(stages - {current[task]}))
    return Job(line.case, current)


def changed(line: Job, percent: int, seed: int) -> Job:
    """Return the line at a cycle time that is so much longer or shorter, and at least by 1."""
    case = line.case
    sign = random.Random(f"{seed} {case.name} {percent}").choice([-1, 1])
    cycle_time = case.cycle_time + sign * math.ceil(case.cycle_time * percent / 100)
    return Job(replace(case, cycle_time=cycle_time, reference={}), line.current)


def solved(solver: str, limit: float, job: Job) -> Outcome:
    """Return the outcome of one solver on one job."""
    case, network = job.case, job.case.network
    started = time.perf_counter()
    if solver == "ushape":
        result = ushape.rebalance(
            network, case.cycle_time, job.current, time_limit=limit, threads=1, level=False
        )
        assert result.moves
        figures = (
            int(result.lower_bound),
            result.stations,
            result.moves.lower_bound,
            result.moves.count,
        )
    else:
        figures = _by_cp_sat(job, started + limit / 2, started + limit)
    return Outcome(case.name, case.cycle_time, *figures, time.perf_counter() - started)


def _by_cp_sat(job: Job, halfway: float, deadline: float) -> tuple[int, int, int, int]:
    """The stations in at most half of the time, then the moves. Today's line is a start too."""
    cp_sat = import_module("benchmarks.peers.cp_sat")
    today = _as_it_stands(job)
    lower, balance = harness.with_our_start(cp_sat.solve, job.case, halfway, today)
    assert balance
    problem, plan = problem_of(balance), plan_of(balance)
    homes = [job.current[task] for task in problem.network.ids]
    better, least = cp_sat.fewest_moves(problem, homes, plan, deadline)
    options = (Balance(problem, found) for found in (plan, better) if found)
    stations, moves = min((b.stations, count_moves(homes, plan_of(b))) for b in options)
    return lower, stations, max(0, least), moves


def _as_it_stands(job: Job) -> Plan:
    """Return today's line, with a task on the front if all that comes before it can be."""
    network = Network.of(job.case.network)
    stage = [job.current[task] - 1 for task in network.ids]
    plan, back = [(list[int](), list[int]()) for _ in range(max(stage) + 1)], set[int]()
    for task in network.order:
        if any(other in back or stage[other] > stage[task] for other in network.predecessors[task]):
            back.add(task)
        plan[stage[task]][task in back].append(task)
    return [legs for legs in plan if any(legs)]


def _compare(percent: int, jobs: list[Job], args: argparse.Namespace) -> None:
    """Print a row for each solver."""
    ours: list[Outcome] = []
    for solver in args.solvers:
        work, file = partial(solved, solver, args.time_limit), f"change-{percent}-{args.seed}"
        outcomes = [row for _, row in harness.each(work, jobs, solver, args.jobs, file)]
        pairs = list(zip(ours, outcomes, strict=bool(ours)))
        for our, their in pairs:
            if any(a.proved and b.goals < a.goals for a, b in ((our, their), (their, our))):
                raise SystemExit(f"a peer's {their} contradicts our {our}")
        as_good = sum(our.goals <= their.goals for our, their in pairs)
        sums = (sum(getattr(o, name) for o in outcomes) for name in _SUMMED)
        seconds = f"{sum(outcome.seconds for outcome in outcomes):.1f}"
        print_row(f"{percent}%", solver, len(jobs), *sums, seconds, as_good if pairs else "")
        ours = outcomes if solver == "ushape" else ours


def main() -> None:
    parser = harness.parser(__doc__, time_limit=10)
    parser.add_argument("--solvers", nargs="+", choices=harness.SOLVERS, default=harness.SOLVERS)
    parser.add_argument("--parts", nargs="+", choices=_PARTS, default=_PARTS)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    lines = [
        optimal_line(cases)
        for cases in data.by_network(harness.chosen(data.classic(), args)).values()
    ]
    if "change" in args.parts:
        headings = ("cases", "stations", "moves", "bound on moves", "both proved", "seconds")
        print_row("cycle time changed by", "solver", *headings, "we are as good", heading=True)
        for percent in _PERCENTS:
            _compare(percent, [changed(line, percent, args.seed) for line in lines], args)
    if "scatter" in args.parts:
        _restore([scattered(line, args.seed) for line in lines], args)


def _restore(jobs: list[Job], args: argparse.Namespace) -> None:
    """Print how often the optimum is back within as many moves as tasks were scattered."""
    work, restored, outcomes = partial(solved, "ushape", args.time_limit), 0, []
    for job, outcome in harness.each(work, jobs, "ushape", args.jobs, f"scatter-{args.seed}"):
        outcomes.append(outcome)
        if outcome.goals <= (job.case.reference["upper"], _SCATTERED):
            restored += 1
        else:
            print(f"missed: {outcome}", flush=True)
    print(
        f"\n{_SCATTERED} tasks scattered: {restored} of {len(jobs)} lines are optimal again within "
        f"{_SCATTERED} moves, {sum(outcome.proved for outcome in outcomes)} with both proved; "
        f"{sum(outcome.seconds for outcome in outcomes):.1f} s in all"
    )


if __name__ == "__main__":
    main()
