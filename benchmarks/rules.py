"""Scholl's networks with shop-floor rules on a tenth of the tasks, beside CP-SAT."""

import argparse
import random
from dataclasses import dataclass
from itertools import groupby

import ushape
from benchmarks import data, harness
from benchmarks.harness import print_row
from ushape.model.network import Graph
from ushape.model.rules import ATTRIBUTES


@dataclass(frozen=True)
class RuledCase(data.Case):
    """A case that brings its own network."""

    ruled: Graph | None = None

    @property
    def network(self) -> Graph:
        assert self.ruled is not None
        return self.ruled


def with_rules(network: Graph, balance: ushape.Balance, rng: random.Random) -> Graph:
    """Return a copy with rules of the four kinds, in turn, which `balance` keeps."""
    ruled = network.copy()
    place = {
        task: (number, side)
        for number, stage in enumerate(balance.stages, 1)
        for side, tasks in (("front", stage.front), ("back", stage.back))
        for task in tasks
    }
    free = rng.sample(list(network), len(network))
    turn = rng.randrange(len(ATTRIBUTES))
    while len(network) - len(free) < max(2, len(network) / 10):
        task, kind, turn = free.pop(), ATTRIBUTES[turn % len(ATTRIBUTES)], turn + 1
        stage, side = place[task]
        others = [other for other in free if (place[other][0] == stage) == (kind == "together")]
        if kind == "fixed_side":
            ruled.nodes[task][kind] = side
        elif kind == "fixed_stage" or not others:
            ruled.nodes[task]["fixed_stage"] = stage
        else:
            ruled.nodes[task][kind] = ruled.nodes[others[0]][kind] = f"{kind}{turn}"
            free.remove(others[0])
    return ruled


def cases(seed: int) -> list[RuledCase]:
    """Three for each network: its first and last classic cycle time, and one with long tasks."""
    rng, found = random.Random(seed), []
    long = {name: list(rows) for name, rows in groupby(data.parallel(), lambda case: case.name)}
    for name, rows in groupby(data.classic(), lambda case: case.name):
        classic = list(rows)
        for case in (classic[0], classic[-1], long[name][len(long[name]) // 2]):
            known = ushape.hup(case.network, case.cycle_time, rng.choice(["pw", "nf", "nif", "we"]))
            reference = {"lower": case.reference["lower"], "upper": known.stations}
            ruled = with_rules(case.network, known.balance, rng)
            found.append(RuledCase(name, case.path, case.cycle_time, reference, ruled))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--jobs", type=int, default=1, help="cases at a time")
    parser.add_argument("--solvers", nargs="+", default=["ushape", "cp_sat"])
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    ruled = cases(args.seed)
    print_row("solver", *harness.HEADINGS, heading=True)
    for solver in args.solvers:
        print_row(
            solver,
            *harness.summary(
                harness.run(solver, ruled, args.time_limit, args.jobs, f"rules-{args.seed}")
            ),
        )


if __name__ == "__main__":
    main()
