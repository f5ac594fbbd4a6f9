"""The simulation: its accuracy, its speed on a 60-task line, and how its time and memory grow.

python -m benchmarks.simulation [--seeds 100]
"""

import argparse
import time
import tracemalloc
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

import networkx as nx

import ushape
from ushape.model.balance import plan_of, problem_of
from ushape.results.output import words
from ushape.results.output.record import Conditions
from ushape.simulation.estimate import Run
from ushape.simulation.route import Route
from ushape.simulation.simulate import expected_output

# Stations in a row with exponential times: their means, the buffer, and the Markov chain's rate.
EXACT_RATES: list[tuple[tuple[float, ...], int, float]] = [
    ((1, 1), 0, 0.666667),
    ((1, 1), 1, 0.75),
    ((1, 1), 2, 0.8),
    ((1, 1), 5, 0.875),
    ((1, 1, 1), 0, 0.564103),
    ((1, 1, 1), 1, 0.670466),
    ((1, 1, 1), 2, 0.734017),
    ((1, 1, 1), 5, 0.830759),
    ((1, 1, 1, 1), 0, 0.514775),
    ((1, 1, 1, 1), 1, 0.631153),
    ((1, 1, 1, 1), 2, 0.700713),
    ((1, 0.8), 0, 0.737705),
    ((1, 0.8), 2, 0.878153),
    ((1.086, 0.828, 1.086), 0, 0.567182),
]
BIKE = Path(__file__).parents[1] / "instances" / "cargo_bike.csv"


def row_of(means: Sequence[float]) -> ushape.Result:
    """Return a straight line with a station for each time."""
    graph = nx.path_graph(len(means), nx.DiGraph)
    nx.set_node_attributes(graph, dict(enumerate(means)), "time")
    return ushape.hup(graph, max(means), layout="straight")


def accuracy(seeds: int) -> None:
    """Run the exact cases by turns, each to 0.5%."""
    held, worst = 0, 0.0
    for seed in range(seeds):
        means, buffer, rate = EXACT_RATES[seed % len(EXACT_RATES)]
        line, conditions = row_of(means).balance, Conditions(buffer, Fraction(1), seed)
        output = expected_output(problem_of(line), plan_of(line), conditions, time_limit=600)
        held += output.interval[0] <= rate <= output.interval[1]
        worst = max(worst, abs(output.rate / rate - 1))
    print(f"The interval held the exact rate in {held} of {seeds} runs; worst error {worst:.2%}")


def speed() -> None:
    """Time `simulate`, with its two other buffers, and `meet_demand`."""
    graph = ushape.read(BIKE)
    line = ushape.solve(graph, 180)
    for variation in ("0%", "10%", "30%", "100%"):
        started = time.perf_counter()
        output = ushape.simulate(line, variation=variation, time_limit=60)
        seconds = time.perf_counter() - started
        print(f"60 tasks, variation {variation}: {output.share:.1%} in {seconds:.2f} s")
    for variation, buffer in (("30%", 1), ("30%", 0), ("100%", 1)):
        started = time.perf_counter()
        result = ushape.solve(graph, 180, meet_demand=True, variation=variation, buffer=buffer)
        seconds = time.perf_counter() - started
        assert result.output
        ladder = words.ladder(result.output)
        print(f"Meet the demand, variation {variation}, buffer {buffer}: {seconds:.2f} s: {ladder}")


def growth() -> None:
    """The time for one unit at one place, and the memory, should not depend on the units."""
    print("places    units  µs a job  peak kB")
    for places, units in ((10, 2_000), (10, 20_000), (100, 1_000), (100, 5_000)):
        line = row_of([1] * places).balance
        route = Route.of(problem_of(line), plan_of(line), variation=Fraction(3, 10))
        started = time.perf_counter()
        _run(route, units)
        each = (time.perf_counter() - started) / (places * units)
        tracemalloc.start()
        _run(route, units)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(f"{places:6} {units:8,} {1e6 * each:9.2f} {peak / 1000:8.0f}")


def _run(route: Route, units: int) -> None:
    run = Run(route, 1, [0])
    run.until(lambda _: False, lambda: run.made >= units)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--only", choices=("accuracy", "speed", "growth"))
    args = parser.parse_args()
    if args.only in (None, "speed"):
        speed()
    if args.only in (None, "growth"):
        growth()
    if args.only in (None, "accuracy"):
        accuracy(args.seeds)


if __name__ == "__main__":
    main()
