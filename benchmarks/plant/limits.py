"""Scholl's or Otto's networks under each stage limit, and under all together, beside CP-SAT."""

import math
import random
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

import networkx as nx

from benchmarks import data, harness
from benchmarks.harness import print_row
from ushape.model.limits import LimitOptions
from ushape.model.network import Graph

_PEAK = Fraction(11, 10)
_OTTO_TASKS = 100


def _models(network: Graph, case: data.Case, rng: random.Random) -> LimitOptions:
    """Three models at 2:1:1 around each time, so that their mean is that time, within 110%.

    Four tasks in ten are the same for all, and one in ten is an option that the first model lacks.
    """
    for _, node in network.nodes(data=True):
        time = node["time"]
        room = _PEAK * math.ceil(time / case.cycle_time) * case.cycle_time
        while True:
            reach, kind = math.ceil(0.3 * time), rng.random()
            first = 0 if kind < 0.4 else -time if kind < 0.5 else rng.randint(-reach, reach)
            second = 0 if kind < 0.4 else rng.randint(-reach, reach)
            times = (time + first, time - first + second, time - first - second)
            if min(times) >= 0 and max(times) <= room:
                break
        node.update(zip("ABC", times, strict=True))
    return {"models": {"A": 2, "B": 1, "C": 1}, "peak": _PEAK}


def _on_time(network: Graph, case: data.Case, rng: random.Random) -> LimitOptions:
    """Deviations of 5 to 20% of the time, to one decimal, and on time in 95% of cycles."""
    for _, node in network.nodes(data=True):
        node["sd"] = Fraction(round(10 * node["time"] * rng.uniform(0.05, 0.2)), 10)
    return {"spread": "sd", "on_time": Fraction(95, 100)}


def _crossing(network: Graph, case: data.Case, rng: random.Random) -> LimitOptions:
    """A walk of 5 to 10% of the cycle time."""
    return {"crossing": math.ceil(case.cycle_time * rng.uniform(0.05, 0.1))}


def _max_sum(network: Graph, case: data.Case, rng: random.Random) -> LimitOptions:
    """A strain of 0 to 9, mostly light, and a tenth more a stage than the best line's mean."""
    strains = {task: rng.choice([0, 1, 1, 2, 2, 3, 4, 5, 7, 9]) for task in network}
    nx.set_node_attributes(network, strains, "strain")
    most = math.ceil(Fraction(11, 10) * sum(strains.values()) / _stages(case))
    return {"max_sum": {"strain": max(most, *strains.values())}}


def _max_kinds(network: Graph, case: data.Case, rng: random.Random) -> LimitOptions:
    """Six tasks in ten need one of six machines. A stage has one, or two if it has many tasks."""
    for _, node in network.nodes(data=True):
        node["machine"] = rng.choice("ABCDEF") if rng.random() < 0.6 else None
    return {"max_kinds": {"machine": 1 if len(network) < 5 * _stages(case) else 2}}


def _stages(case: data.Case) -> int:
    """The stages of the best line without limits; where that is not known, by the total time."""
    times = [int(node["time"]) for _, node in case.network.nodes(data=True)]
    if not case.reference:
        return math.ceil(sum(times) / case.cycle_time)
    return case.optimum[0] - sum((time - 1) // case.cycle_time for time in times)


_DRAWS: dict[str, Callable[[Graph, data.Case, random.Random], LimitOptions]] = {
    "peak": _models,
    "on-time": _on_time,
    "crossing": _crossing,
    "max-sum": _max_sum,
    "max-kinds": _max_kinds,
}
KINDS = (*_DRAWS, "all")


def limited(case: data.Case, kind: str, seed: int) -> data.Case:
    """Return a case under one of the `KINDS`. A limit is the same alone and among all."""
    network, limits = case.network.copy(), LimitOptions()
    for name in _DRAWS if kind == "all" else [kind]:
        rng = random.Random(f"{seed} {case.name} {case.cycle_time} {name}")
        limits |= _DRAWS[name](network, case, rng)
    # A margin can give a task stations that others share, so it may even save one.
    reference = {} if "on_time" in limits else {"lower": case.reference.get("lower", 1)}
    return replace(case, reference=reference, drawn=network, limits=limits)


def main() -> None:
    parser = harness.parser(__doc__, time_limit=2)
    parser.add_argument("--solvers", nargs="+", choices=harness.SOLVERS, default=harness.SOLVERS)
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=KINDS)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--otto", action="store_true", help="those of 100 tasks")
    args = parser.parse_args()
    otto = (case for case in data.otto() if len(case.network) == _OTTO_TASKS) if args.otto else ()
    plain = harness.chosen(list(otto) or data.three_a_network(), args)
    further = ("proved to cost a station", "on its proofs: its s / ours")
    print_row("limit", "solver", *harness.HEADINGS, *further, heading=True)
    for kind in args.kinds:
        cases, ours = [limited(case, kind, args.seed) for case in plain], None
        for solver in args.solvers:
            title = f"limits-{'otto-' * args.otto}{kind}-{args.seed}"
            outcomes = harness.run(solver, cases, args.time_limit, args.jobs, title)
            pairs = zip(plain, outcomes, strict=True)
            costly = "" if args.otto else sum(got.lower > case.optimum[1] for case, got in pairs)
            ratio = harness.time_ratio(outcomes, ours) if ours else ""
            print_row(kind, solver, *harness.summary(outcomes), costly, ratio)
            ours = outcomes if solver == "ushape" else ours


if __name__ == "__main__":
    main()
