"""Run solvers on cases, each solver in processes of its own, saving the outcomes as they come."""

import json
import multiprocessing
import resource
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import ushape
from benchmarks.data import Case
from ushape.bounds.packing import lower_bound
from ushape.heuristic.hup import best_of_four
from ushape.model.balance import Balance
from ushape.model.feasibility import violations
from ushape.model.network import Network
from ushape.model.problem import Plan, Problem

RUNS = Path(__file__).parents[1] / "runs"

# A peer gets the problem, HUP's plan, the stages needed at least, and the deadline. It returns
# a better plan if it has one, and its own bound on the stages.
Peer = Callable[[Problem, Plan | None, int, float], tuple[Plan | None, int]]


class Outcome(NamedTuple):
    """One solver on one case. `stations` is None if it found no balance."""

    name: str
    cycle_time: int
    lower: int
    stations: int | None
    seconds: float
    megabytes: float  # the peak of its process so far

    @property
    def proved(self) -> bool:
        return self.lower == self.stations


def run(solver: str, cases: Sequence[Case], limit: float, jobs: int, title: str) -> list[Outcome]:
    """Return the outcomes of "ushape", or of a module of `benchmarks.peers`, on one thread."""
    RUNS.mkdir(exist_ok=True)
    outcomes, context = [], multiprocessing.get_context("spawn")
    with (
        ProcessPoolExecutor(jobs, context, _warm_up, (solver,)) as pool,
        (RUNS / f"{title}-{solver}.jsonl").open("w", buffering=1) as file,
    ):
        for case, outcome in zip(cases, pool.map(partial(_one, solver, limit), cases), strict=True):
            print(json.dumps(outcome._asdict()), file=file)
            if outcome.stations is not None:
                case.confirm(outcome.lower, outcome.stations)
            outcomes.append(outcome)
    return outcomes


def summary(outcomes: Sequence[Outcome]) -> list[object]:
    """Return the cells under `HEADINGS`."""
    found = [(o.stations, o.lower) for o in outcomes if o.stations is not None]
    return [
        f"{len(found)}/{len(outcomes)}",
        sum(outcome.proved for outcome in outcomes),
        sum(stations - lower for stations, lower in found),
        f"{sum(outcome.seconds for outcome in outcomes):.1f}",
        f"{max(outcome.megabytes for outcome in outcomes):.0f}",
    ]


HEADINGS = ("found", "proved", "summed gap", "seconds", "peak MB")


def print_row(*cells: object, heading: bool = False) -> None:
    """Print a row of a Markdown table."""
    print("|", " | ".join(map(str, cells)), "|", flush=True)
    if heading:
        print("|---" * len(cells) + "|")


def _warm_up(solver: str) -> None:
    """Load a solver's libraries before any clock starts."""
    if solver == "ushape":
        import_module("ushape.search.bounds.lp")
        import_module("ushape.search.compilation").load_kernels()
    else:
        import_module(f"benchmarks.peers.{solver}")


def _one(solver: str, limit: float, case: Case) -> Outcome:
    network = case.network
    started = time.perf_counter()
    if solver == "ushape":
        try:
            result = ushape.solve(network, case.cycle_time, limit, threads=1, level=False)
            lower, stations = int(result.lower_bound), result.stations
        except ushape.NoBalanceError:
            lower, stations = 0, None
    else:
        problem = Problem.of(Network.of(network), case.cycle_time)
        peer = import_module(f"benchmarks.peers.{solver}").solve
        lower, stations = _with_our_start(peer, problem, started + limit)
    seconds = time.perf_counter() - started
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return Outcome(case.name, case.cycle_time, lower, stations, seconds, megabytes)


def _with_our_start(peer: Peer, problem: Problem, deadline: float) -> tuple[int, int | None]:
    least = lower_bound(problem) - problem.extra_stations
    _, start = best_of_four(problem, least + problem.extra_stations)
    plan = None if violations(problem, start) else start
    if plan is None or len(plan) > least:
        better, bound = peer(problem, plan, least, deadline)
        plan, least = better or plan, max(least, bound)
    return least + problem.extra_stations, Balance(problem, plan).stations if plan else None
