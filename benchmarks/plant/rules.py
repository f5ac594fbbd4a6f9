"""Scholl's networks with shop-floor rules on a tenth of the tasks, beside CP-SAT."""

import random
from dataclasses import replace

import ushape
from benchmarks import data, harness
from benchmarks.harness import print_row
from ushape.model.network import Graph

_KINDS = ("together", "apart", "fixed_stage", "fixed_side")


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
    turn = rng.randrange(len(_KINDS))
    while len(network) - len(free) < max(2, len(network) / 10):
        task, kind, turn = free.pop(), _KINDS[turn % len(_KINDS)], turn + 1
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


def cases(seed: int) -> list[data.Case]:
    """Three for each network, with rules that one of HUP's balances keeps."""
    rng, found = random.Random(seed), []
    for case in data.three_a_network():
        known = ushape.hup(case.network, case.cycle_time, rng.choice(["pw", "nf", "nif", "we"]))
        reference = {"lower": case.reference["lower"], "upper": known.stations}
        ruled = with_rules(case.network, known.balance, rng)
        found.append(replace(case, reference=reference, drawn=ruled))
    return found


def main() -> None:
    parser = harness.parser(__doc__, time_limit=10)
    parser.add_argument("--solvers", nargs="+", choices=harness.SOLVERS, default=harness.SOLVERS)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    ruled = harness.chosen(cases(args.seed), args)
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
