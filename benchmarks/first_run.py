"""Time the README's first example with an empty cache and with a warm one, and the compilation."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.harness import print_row

ROOT = Path(__file__).parents[1]
EXAMPLE = ("-m", "ushape", "solve", "instances/espresso_machine.csv", "66")
COMPILE = ("-c", "from ushape.search.compilation import load_kernels; load_kernels()")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3, help="each takes one compilation")
    args = parser.parse_args()
    print_row("run", "empty cache, s", "warm, s", "ratio", "until all is compiled, s", heading=True)
    rows = []
    for number in range(1, args.repeats + 1):
        with tempfile.TemporaryDirectory() as cache:
            cold = _seconds(EXAMPLE, cache)
            compiled = cold + _seconds(COMPILE, cache)  # waits for the example's own child
            warm = median(_seconds(EXAMPLE, cache) for _ in range(3))
        rows.append((cold, warm, cold / warm, compiled))
        print_row(number, *(f"{figure:.2f}" for figure in rows[-1]))
    print_row("median", *(f"{median(column):.2f}" for column in zip(*rows, strict=True)))


def _seconds(arguments: tuple[str, ...], cache: str) -> float:
    started = time.perf_counter()
    subprocess.run(
        [sys.executable, *arguments],
        cwd=ROOT,
        env=os.environ | {"NUMBA_CACHE_DIR": cache},
        capture_output=True,
        check=True,
    )
    return time.perf_counter() - started


if __name__ == "__main__":
    main()
