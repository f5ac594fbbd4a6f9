"""`tidy` on those of the 269 problems where a straight line is as good as the U.

A tidy line there has no crossing. As the arcs after the crossings often take all of the time, each
problem gets `--first-limit` seconds, and the whole time limit only if a crossing is left.
"""

import time
from functools import partial
from typing import NamedTuple

import ushape
from benchmarks import data, harness
from benchmarks.harness import print_row


class Outcome(NamedTuple):
    """One problem at the last time limit that it was given."""

    name: str
    cycle_time: int
    time_limit: float
    stations: int
    crossings: int
    untidy_crossings: int
    seconds: float


def _one(limits: list[float], case: data.Case) -> Outcome:
    solve = partial(ushape.solve, case.network, case.cycle_time, threads=1)
    for limit in limits:
        started = time.perf_counter()
        result = solve(limit, tidy=True)
        seconds = time.perf_counter() - started
        if (result.stations, result.balance.crossings) == (case.optimum[1], 0):
            break
    crossings = result.balance.crossings, solve(limits[0], level=False).balance.crossings
    return Outcome(case.name, case.cycle_time, limit, result.stations, *crossings, seconds)


def main() -> None:
    parser = harness.parser(__doc__, time_limit=10)
    parser.add_argument("--first-limit", type=float, default=1)
    args = parser.parse_args()
    limits = sorted({min(args.first_limit, args.time_limit), args.time_limit})
    straight = data.published("stations")
    cases = [
        case
        for case in harness.chosen(data.classic(), args)
        if straight[case.name, case.cycle_time][1] == case.optimum[1]
    ]
    tidy, untidy = [], 0
    for case, outcome in harness.each(partial(_one, limits), cases, "ushape", args.jobs, "tidy"):
        untidy += not outcome.untidy_crossings
        if (outcome.stations, outcome.crossings) <= (case.optimum[1], 0):
            tidy.append(outcome)
        else:
            print(f"missed: {outcome}", flush=True)
    headings = (f"with tidy in {limit:g} s" for limit in limits)
    print_row("problems", "no crossing without tidy", *headings, heading=True)
    print_row(len(cases), untidy, *(sum(o.time_limit <= limit for o in tidy) for limit in limits))


if __name__ == "__main__":
    main()
