"""Solve the parallel sample with certificates, and have `python -m exact.verify` judge each one.

The documents stay in runs/certificates/, and the verdicts in runs/certificates.jsonl.
"""

import argparse
import json
import multiprocessing
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import median
from typing import NamedTuple

import ushape
from benchmarks import data
from benchmarks.harness import RUNS, print_row
from ushape.search.compilation import load_kernels


class Outcome(NamedTuple):
    """One problem. `seconds` are those of the verifier's whole process."""

    name: str
    cycle_time: int
    optimal: bool
    verdict: str
    states: int
    kilobytes: float
    seconds: float


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=10, help="to solve and certify each")
    parser.add_argument("--every", type=int, default=1, help="take only every nth problem")
    parser.add_argument("--jobs", type=int, default=1)
    args = parser.parse_args()
    (RUNS / "certificates").mkdir(parents=True, exist_ok=True)
    cases, outcomes = data.parallel_sample()[:: args.every], []
    load_kernels()
    with (
        ProcessPoolExecutor(args.jobs, multiprocessing.get_context("spawn"), load_kernels) as pool,
        (RUNS / "certificates.jsonl").open("w", buffering=1) as file,
    ):
        for outcome in pool.map(partial(_one, args.time_limit), cases):
            print(json.dumps(outcome._asdict()), file=file)
            outcomes.append(outcome)
    confirmed = [o for o in outcomes if o.optimal and o.verdict == "Confirmed"]
    figures = {
        "problems": len(outcomes),
        "proved": sum(o.optimal for o in outcomes),
        "confirmed optimal": f"{len(confirmed)} ({len(confirmed) / len(outcomes):.1%})",
        "of those, without states": sum(not o.states for o in confirmed),
        "most states": max(o.states for o in outcomes),
        "largest document, kB": f"{max(o.kilobytes for o in outcomes):.0f}",
        "median s to verify": f"{median(o.seconds for o in outcomes):.1f}",
        "longest": f"{max(o.seconds for o in outcomes):.1f}",
    }
    print_row(*figures, heading=True)
    print_row(*figures.values())


def _one(time_limit: float, case: data.Case) -> Outcome:
    result = ushape.solve(
        case.network, case.cycle_time, time_limit, threads=1, level=False, certify=True
    )
    case.confirm(int(result.lower_bound), result.stations)
    document, path = result.to_dict(), RUNS / "certificates" / f"{case.name}-{case.cycle_time}.json"
    path.write_text(json.dumps(document), encoding="utf-8")
    started = time.perf_counter()
    command = [sys.executable, "-m", "exact.verify", str(case.path), str(path)]
    said = subprocess.run(command, capture_output=True, text=True, check=False)
    seconds, verdict = time.perf_counter() - started, said.stdout.partition(":")[0]
    if verdict not in ("Confirmed", "Not confirmed"):
        raise SystemExit(f"{path}: {said.stdout}{said.stderr}")
    layers = [layer for proof in document["certificate"]["proofs"] for layer in proof["states"]]
    return Outcome(
        case.name,
        case.cycle_time,
        result.status == "optimal",
        verdict,
        sum(len(layer.split()) for layer in layers),
        path.stat().st_size / 1000,
        seconds,
    )


if __name__ == "__main__":
    main()
