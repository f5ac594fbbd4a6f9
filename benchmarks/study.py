"""Solve all 15,098 problems with `ushape batch`, and write the table of bounds and best values.

Each problem gets one thread. Results stay in runs/study.jsonl, so a run that is stopped resumes,
and a further pass goes on from their balances and bounds. The table keeps the better of its old and
its new values.
"""

import argparse
import csv
import json
import os
from collections import Counter
from operator import gt, lt
from pathlib import Path
from typing import NamedTuple

from benchmarks import data
from benchmarks.harness import RUNS, print_row
from ushape import cli
from ushape.model.network import Network
from ushape.model.problem import Problem
from ushape.reading.balance.files import from_document
from ushape.writing.atomic import replacing


class Solved(NamedTuple):
    """A problem's bound and best value, and the seconds that all its passes took."""

    bound: int
    best: int
    seconds: float


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--time-limits", nargs="*", default=["14.9"], help="a pass for each, rising"
    )
    parser.add_argument("--open", action="store_true", help="only what the table leaves open")
    parser.add_argument("--networks", nargs="+", help="only these")
    parser.add_argument("--jobs", help="by default, one for each core")
    args = parser.parse_args()
    RUNS.mkdir(exist_ok=True)
    sets, results = {"classic": data.classic(), "parallel": data.parallel()}, RUNS / "study.jsonl"
    everything = sets["classic"] + sets["parallel"]
    optima = dict(data.optima())
    chosen = [
        case
        for case in everything
        if case.name in (args.networks or [case.name])
        and (not args.open or lt(*optima[case.name, case.cycle_time]))
    ]
    for limit in args.time_limits:
        _batch(
            chosen, results, ["--time-limit", limit, *(["--jobs", args.jobs] if args.jobs else [])]
        )
    solved = _checked(results, everything)
    for key, (bound, best, _) in solved.items():
        optima[key] = max(bound, optima[key][0]), min(best, optima[key][1])
        if gt(*optima[key]):
            raise SystemExit(f"{key}: {bound}-{best} contradicts the table")
    _write_table(optima)
    print_row("values", "set", "problems", "proved", "summed gap", "open", heading=True)
    _print_sets("this run", sets, {key: values[:2] for key, values in solved.items()})
    _print_sets("the table", sets, optima)
    seconds = [solution.seconds for solution in solved.values()]
    print(
        f"\nThis run took {sum(seconds):,.0f} s, and at most {max(seconds):.2f} s for one problem."
    )


def _print_sets(source: str, sets: dict[str, list[data.Case]], optima: data.Optima) -> None:
    for title, cases in sets.items():
        keys = [key for case in cases if (key := (case.name, case.cycle_time)) in optima]
        gaps = {key: optima[key][1] - optima[key][0] for key in keys}
        still_open = Counter(name for (name, _), gap in gaps.items() if gap)
        proved = len(keys) - still_open.total()
        networks = ", ".join(f"{name} {count}" for name, count in still_open.most_common())
        share = f"{proved} ({proved / max(1, len(keys)):.2%})"
        print_row(source, title, len(keys), share, sum(gaps.values()), networks)


def _batch(cases: list[data.Case], results: Path, options: list[str]) -> None:
    manifest = RUNS / "study.csv"
    with manifest.open("w", newline="") as file:
        rows = ((os.path.relpath(case.path, RUNS), case.cycle_time) for case in cases)
        csv.writer(file).writerows([("file", "cycle_time"), *rows])
    if status := cli.main(["batch", str(manifest), "-o", str(results), "--no-level", *options]):
        raise SystemExit(status)


def _checked(results: Path, cases: list[data.Case]) -> dict[tuple[str, int], Solved]:
    """Check every stored balance once more, and hold it against the reference values."""
    by_key, solved = {(case.name, case.cycle_time): case for case in cases}, {}
    with results.open() as file:
        for document in map(json.loads, file):
            key = Path(document["file"]).stem, document["cycle_time"]
            problem = Problem.of(Network.of(by_key[key].network), key[1])
            if found := from_document(str(results), document).check(problem)[1]:
                raise SystemExit(f"{key}: {found}")
            bound, best = document["lower_bound"], document["stations"]
            by_key[key].confirm(bound, best)
            solved[key] = Solved(bound, best, document["batch"]["seconds"])
    return solved


def _write_table(optima: data.Optima) -> None:
    runs: list[tuple[str, int, int, int, int]] = []
    for (name, cycle_time), values in sorted(optima.items()):
        follows = runs and (runs[-1][0], runs[-1][2] + 1, runs[-1][3:]) == (
            name,
            cycle_time,
            values,
        )
        runs.append((name, runs.pop()[1] if follows else cycle_time, cycle_time, *values))
    with replacing(data.OPTIMA) as draft, draft.open("w", newline="") as file:
        header = ("network", "first_cycle_time", "last_cycle_time", "bound", "best")
        csv.writer(file, lineterminator="\n").writerows([header, *runs])


if __name__ == "__main__":
    main()
