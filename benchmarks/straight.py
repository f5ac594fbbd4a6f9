"""The search against the published optima for straight lines, with both objectives."""

import argparse

import ushape
from benchmarks import data
from benchmarks.harness import print_row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=2)
    options = {
        "time_limit": parser.parse_args().time_limit,
        "layout": "straight",
        "threads": 1,
        "level": False,
    }
    print_row("objective", "problems", "proved", "as good as published", "seconds", heading=True)
    results = []
    for case in data.classic():
        optimum = case.reference["straight"]
        results.append((ushape.solve(case.network, case.cycle_time, **options), optimum, optimum))
    _report("stations", results)
    results = []
    for name, row in data.rows("straight_cycle_time"):
        network = data.read(data.scholl(name))
        result = ushape.solve(network, stations=row["stations"], parallel=False, **options)
        results.append((result, row["lower"], row["upper"]))
    _report("cycle time", results)


def _report(objective: str, results: list[tuple[ushape.Result, int, int]]) -> None:
    """Print a row for (result, published bound, published value); stop at a contradiction."""
    matched = 0
    for result, lower, upper in results:
        value = result.stations if result.objective == "stations" else result.cycle_time
        if result.lower_bound > upper or value < lower:
            raise SystemExit(f"{result!r} with bound {result.lower_bound} against {lower}-{upper}")
        matched += value <= upper
    proved = sum(result.status == "optimal" for result, *_ in results)
    seconds = sum(result.runtime for result, *_ in results)
    print_row(objective, len(results), proved, matched, f"{seconds:.0f}")


if __name__ == "__main__":
    main()
