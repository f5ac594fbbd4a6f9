"""The hardest problems for the search, and straight lines against their published optima.

Each problem gets one thread, without levelling. Outcomes are added to runs/hard.jsonl as they
come, and a run takes from there what was measured under the same label and time limit.
"""

import argparse
import json
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import ushape
from benchmarks import data
from benchmarks.harness import RUNS, print_row

# Rows of the 14,829 with two or three tasks a stage, or next to no idle time at their bound.
HARD_ROWS = {
    "ARC111": [1032, 2132, 2356, 2841, 3273, 3861, 4560],
    "SCHOLL": [
        *(156, 175, 194, 210, 226, 242, 260, 281, 302, 320, 338),
        *(354, 373, 390, 417, 449, 472, 502, 555, 766),
    ],
    "TONGE70": [64],
}


class Trial(NamedTuple):
    """A problem with a cycle time, or else stations. `published` encloses its optimum."""

    path: Path
    layout: str
    cycle_time: int | None = None
    stations: int | None = None
    published: tuple[int, int] | None = None


class Outcome(NamedTuple):
    """The bound and the best value of the objective."""

    bound: int
    best: int
    seconds: float


def trials(title: str) -> list[Trial]:
    """Return the problems of one of the `TIME_LIMITS`."""
    kind, _, layout = title.rpartition("-")
    if kind == "rows":
        return [Trial(data.scholl(name), layout, c) for name in HARD_ROWS for c in HARD_ROWS[name]]
    if kind == "otto":
        large = (case for case in data.otto() if len(case.network) == 1000)
        return [Trial(case.path, layout, case.cycle_time) for case in large]
    if kind == "classic":
        optima = data.published("stations").items()
        return [Trial(data.scholl(name), layout, c, None, known) for (name, c), known in optima]
    # A U can do whatever a straight line can.
    return [
        Trial(
            data.scholl(name), layout, None, stations, (lower if layout == "straight" else 0, upper)
        )
        for (name, stations), (lower, upper) in data.published("cycle_time").items()
    ]


TIME_LIMITS = {
    "rows-u": 4,
    "otto-u": 2,
    "otto-straight": 2,
    "classic-straight": 2,
    "cycle-time-u": 2,
    "cycle-time-straight": 2,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", nargs="+", choices=TIME_LIMITS, default=list(TIME_LIMITS))
    parser.add_argument("--time-limit", type=float, help="in place of each set's own")
    parser.add_argument("--every", type=int, default=1, help="take only every so many problems")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--label", default="", help="a new one measures everything anew")
    args = parser.parse_args()
    headings = ("limit, s", "problems", "proved", "summed gap", "as good as published", "seconds")
    print_row("set", *headings, heading=True)
    with ProcessPoolExecutor(args.jobs, get_context("spawn"), _warm_up) as pool:
        for title in args.sets:
            chosen, limit = trials(title)[:: args.every], args.time_limit or TIME_LIMITS[title]
            _report(title, limit, chosen, _outcomes(pool, chosen, limit, args.label))


def _outcomes(
    pool: ProcessPoolExecutor, chosen: list[Trial], limit: float, label: str
) -> list[Outcome]:
    RUNS.mkdir(exist_ok=True)
    keys = [
        f"{label} {t.path.stem} {t.layout} {t.cycle_time} {t.stations} {limit:g}" for t in chosen
    ]
    with (RUNS / "hard.jsonl").open("a+", buffering=1) as file:
        file.seek(0)
        known = {key: Outcome(*values) for key, *values in map(json.loads, file)}
        new = {key: trial for key, trial in zip(keys, chosen, strict=True) if key not in known}
        for key, outcome in zip(new, pool.map(_one, new.values(), [limit] * len(new)), strict=True):
            print(json.dumps([key, *outcome]), file=file)
            known[key] = outcome
    return [known[key] for key in keys]


def _warm_up() -> None:
    import_module("highspy")
    import_module("ushape.search.compilation").load_kernels()


def _one(trial: Trial, limit: float) -> Outcome:
    result = ushape.solve(
        data.read(trial.path),
        trial.cycle_time,
        limit,
        trial.layout,
        threads=1,
        level=False,
        stations=trial.stations,
        parallel=trial.stations is None,
    )
    best = result.cycle_time if trial.stations else result.stations
    return Outcome(int(result.lower_bound), int(best), result.runtime)


def _report(title: str, limit: float, chosen: list[Trial], outcomes: list[Outcome]) -> None:
    """Print a row; stop at a contradiction of what is published."""
    matched = []
    for trial, (bound, best, _) in zip(chosen, outcomes, strict=True):
        if trial.published:
            lower, upper = trial.published
            if bound > upper or best < lower:
                raise SystemExit(f"{bound}-{best} against {trial}")
            matched.append(best <= upper)
    gaps = [best - bound for bound, best, _ in outcomes]
    seconds = f"{sum(outcome.seconds for outcome in outcomes):.0f}"
    cells = len(gaps), gaps.count(0), sum(gaps), sum(matched) if matched else "", seconds
    print_row(title, f"{limit:g}", *cells)


if __name__ == "__main__":
    main()
