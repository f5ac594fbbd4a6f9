"""Run solvers on cases, each solver in processes of its own, saving the outcomes as they come."""

import argparse
import json
import math
import multiprocessing
import resource
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import NamedTuple, TypeVar

import ushape
from benchmarks.data import Case
from exact.mip.start import first_plan, layers_of
from ushape.bounds.packing import lower_bound
from ushape.model.balance import Balance, plan_of
from ushape.model.feasibility import violations
from ushape.model.limits import Limits
from ushape.model.network import Network
from ushape.model.problem import Plan, Problem

RUNS = Path(__file__).parents[1] / "runs"
SOLVERS = ("ushape", "cp_sat")  # those that know rules, limits and moves

# A peer gets the problem, our first plan, the stages needed at least, and the deadline. It returns
# a better plan if it has one, and its own bound on the stages.
Peer = Callable[[Problem, Plan | None, int, float], tuple[Plan | None, int]]

_Job = TypeVar("_Job")
_Row = TypeVar("_Row", bound=NamedTuple)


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
    outcomes = []
    for case, outcome in each(partial(_one, solver, limit), cases, solver, jobs, title):
        if outcome.stations is not None:
            case.confirm(outcome.lower, outcome.stations)
        outcomes.append(outcome)
    return outcomes


def each(
    work: Callable[[_Job], _Row], items: Sequence[_Job], solver: str, jobs: int, title: str
) -> Iterator[tuple[_Job, _Row]]:
    """Yield each item with its row of results, from processes that have loaded the solver."""
    RUNS.mkdir(exist_ok=True)
    with (
        ProcessPoolExecutor(
            jobs, multiprocessing.get_context("spawn"), _warm_up, (solver,)
        ) as pool,
        (RUNS / f"{title}-{solver}.jsonl").open("w", buffering=1) as file,
    ):
        for item, row in zip(items, pool.map(work, items), strict=True):
            print(json.dumps(row._asdict()), file=file)
            yield item, row


def parser(description: str | None, time_limit: float) -> argparse.ArgumentParser:
    """Return the options that the benchmarks on drawn cases share."""
    options = argparse.ArgumentParser(description=description)
    options.add_argument("--time-limit", type=float, default=time_limit)
    options.add_argument("--jobs", type=int, default=1, help="cases at a time")
    options.add_argument("--networks", nargs="+", metavar="NAME", help="only these")
    return options


def chosen(cases: Sequence[Case], args: argparse.Namespace) -> list[Case]:
    """Return the cases of the networks that `--networks` names, or all."""
    if unknown := set(args.networks or ()) - {case.name for case in cases}:
        raise SystemExit(f"no case is on {', '.join(sorted(unknown))}")
    return [case for case in cases if case.name in (args.networks or [case.name])]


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


def time_ratio(theirs: Sequence[Outcome], ours: Sequence[Outcome]) -> str:
    """Return a peer's seconds and ours on what it proves; stop if the two contradict each other."""
    for their, our in zip(theirs, ours, strict=True):
        if max(our.lower, their.lower) > min(our.stations or math.inf, their.stations or math.inf):
            raise SystemExit(f"a peer's {their} contradicts our {our}")
    pairs = [(their, our) for their, our in zip(theirs, ours, strict=True) if their.proved]
    their_time, our_time = (sum(pair[side].seconds for pair in pairs) for side in (0, 1))
    return f"{their_time:.1f} / {our_time:.2f} = {their_time / our_time:.1f}" if pairs else ""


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
            result = ushape.solve(
                network, case.cycle_time, limit, threads=1, level=False, **case.limits
            )
            lower, stations = int(result.lower_bound), result.stations
        except ushape.NoBalanceError:
            lower, stations = 0, None
    else:
        peer = import_module(f"benchmarks.peers.{solver}").solve
        lower, balance = with_our_start(peer, case, started + limit)
        stations = balance.stations if balance else None
    seconds = time.perf_counter() - started
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return Outcome(case.name, case.cycle_time, lower, stations, seconds, megabytes)


def with_our_start(
    peer: Peer, case: Case, deadline: float, *further: Plan
) -> tuple[int, Balance | None]:
    """Return a peer's bound on the stations, and its balance. It begins with the best start."""
    problem = Problem.of(Network.of(case.network, Limits.of(case.limits)), case.cycle_time)
    bound = lower_bound(problem)
    plans = [*further, first_plan(problem, bound)]
    if case.limits:  # whatever the search has before it searches
        with suppress(ushape.NoBalanceError):
            first = ushape.solve(case.network, case.cycle_time, 0, level=False, **case.limits)
            bound = max(bound, int(first.lower_bound))
            plans.append(plan_of(first.balance))
    layers = partial(layers_of, problem)
    plan = min((plan for plan in plans if not violations(problem, plan)), key=layers, default=None)
    least = bound - problem.extra_stations
    if plan is None or layers(plan) > least:
        better, proved = peer(problem, plan, least, deadline)
        plan, least = better or plan, max(least, proved)
    return least + problem.extra_stations, Balance(problem, plan) if plan else None
