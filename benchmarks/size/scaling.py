"""Start-up time, growth with size, and how well the time limit holds."""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import ushape
from benchmarks import data
from benchmarks.harness import print_row

_SHAPES = {"sparse": (2, 50), "deep": (3, 5), "wide": (1, 10**9), "no arcs": (0, 1)}


def write_network(path: Path, tasks: int, shape: str, unit: int = 1) -> Path:
    """Write a table with times up to 1,500 units, each task after a few of those just above it."""
    rng, (arcs, reach) = random.Random(0), _SHAPES[shape]
    rows = ["Task,Time,Predecessors"]
    for task in range(1, tasks + 1):
        before = {rng.randrange(max(1, task - reach), task) for _ in range(arcs * (task > 1))}
        rows.append(f"{task},{rng.randint(unit, 1500 * unit)},{' '.join(map(str, before))}")
    path.write_text("\n".join(rows))
    return path


def command(*arguments: object) -> tuple[float, float]:
    """Run Python with these arguments. Return its seconds and its peak megabytes."""
    started, quiet = time.perf_counter(), subprocess.DEVNULL
    with subprocess.Popen(
        [sys.executable, *map(str, arguments)], stdout=quiet, stderr=quiet
    ) as child:
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"failed: {arguments}")
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def main() -> None:
    bare = median(command("-c", "import networkx")[0] for _ in range(11))
    ours = median(
        command("-m", "ushape.heuristic", data.scholl("SCHOLL"), 500)[0] for _ in range(11)
    )
    print(f"HUP on SCHOLL: {ours:.3f} s, {ours / bare:.2f} times `import networkx`\n")
    with tempfile.TemporaryDirectory() as folder:
        _growth(Path(folder) / "tasks.csv")
        _time_limits(Path(folder) / "tasks.csv")


def _growth(path: Path) -> None:
    print_row("network", "tasks", "read, s", "HUP, s", "HUP command, peak MB", heading=True)
    for shape in _SHAPES:
        for tasks in (1_000, 10_000):
            write_network(path, tasks, shape)
            started = time.perf_counter()
            network = ushape.read(path)
            reading = time.perf_counter() - started
            seconds, peak = (
                ushape.hup(network, 1000).runtime,
                command("-m", "ushape.heuristic", path, 1000)[1],
            )
            print_row(shape, tasks, f"{reading:.3f}", f"{seconds:.2f}", f"{peak:.0f}")


def _time_limits(path: Path) -> None:
    print()
    print_row("tasks", "cycle time", "limit, s", "longest run, s", heading=True)
    ushape.solve(ushape.read(write_network(path, 100, "deep")), 1000, 1)  # loads the kernels
    for tasks, unit in ((1_000, 1), (10_000, 1), (1_000, 10**6), (10_000, 10**6)):
        for limit in (0.5, 2):
            runs = []
            for shape in _SHAPES:
                network = ushape.read(write_network(path, tasks, shape, unit))
                runs.append(ushape.solve(network, 1000 * unit, limit).runtime)
                runs.append(ushape.solve(network, None, limit, stations=tasks // 2).runtime)
            print_row(tasks, 1000 * unit, limit, f"{max(runs):.2f}")


if __name__ == "__main__":
    main()
