"""Rebalance Otto's networks from a line at cycle time 1000 to 1030, on one thread.

Every seventh network with 100 and with 1,000 tasks is taken. Today's line is found once and kept in
runs/, so that two versions of the search can be given the same.
"""

import argparse
import json
from collections.abc import Hashable
from functools import partial

import ushape
from benchmarks import data, harness
from benchmarks.harness import RUNS, print_row
from benchmarks.plant.rebalance import Job, Outcome, solved

_SIZES = (100, 1000)
_EVERY = 7
_CYCLE_TIME = 1030
_SECONDS_FOR_TODAY = 1.5


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=5)
    parser.add_argument("--jobs", type=int, default=1, help="cases at a time")
    parser.add_argument("--first", type=int, default=0, help="from 0 to 6: another sample")
    args = parser.parse_args()
    otto = sorted(data.otto(), key=lambda case: int(case.name.rpartition("_")[2]))
    headings = ("stations", "moves", "bound on moves", "both proved", "longest run, s")
    print_row("networks", *headings, heading=True)
    for size in _SIZES:
        cases = [case for case in otto if len(case.network) == size][args.first :: _EVERY]
        jobs = [Job(data.Case(c.name, c.path, _CYCLE_TIME), _today(c)) for c in cases]
        work, title = partial(solved, "ushape", args.time_limit), f"large-rebalance-{size}"
        rows: list[Outcome] = [
            row for _, row in harness.each(work, jobs, "ushape", args.jobs, title)
        ]
        sums = zip(*((o.stations, o.moves, o.least_moves, o.proved) for o in rows), strict=True)
        longest = max(outcome.seconds for outcome in rows)
        print_row(f"{len(rows)} with {size:,} tasks", *map(sum, sums), f"{longest:.1f}")


def _today(case: data.Case) -> dict[Hashable, int]:
    RUNS.mkdir(exist_ok=True)
    if not (file := RUNS / f"today-{case.name}.json").exists():
        line = ushape.solve(
            case.network, case.cycle_time, _SECONDS_FOR_TODAY, threads=1, level=False
        )
        stages = enumerate(line.balance.stages, 1)
        file.write_text(json.dumps([(t, k) for k, s in stages for t in (*s.front, *s.back)]))
    return dict(json.loads(file.read_text()))


if __name__ == "__main__":
    main()
