"""Time each example of the README with an empty cache, and with a warm one.

Each cold run has a cache of its own, and its compiler runs beside it, as on a new machine.
"""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

import psutil

from benchmarks.harness import print_row

ROOT = Path(__file__).parents[1]
_WARM_RUNS = 3


def examples() -> list[list[str]]:
    """Return the arguments of Python for each example that ends by itself."""
    text = (ROOT / "README.md").read_text(encoding="utf-8")
    commands = re.findall(r"(?m)(?:^|\.venv/bin/)ushape (?!edit)(.*\binstances/.*)$", text)
    program = "; ".join(re.findall(r"(?m)^>>> (.*)$", text))
    return [*(["-m", "ushape", *shlex.split(c, comments=True)] for c in commands), ["-c", program]]


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(ROOT / "instances", folder / "instances")
        (folder / "docs").mkdir()
        print(f"Compiling takes {_seconds(['-m', 'ushape', 'compile'], folder, 'warm'):.0f} s.\n")
        print_row("example", "empty cache, s", "warm, s", "ratio", heading=True)
        for number, example in enumerate(examples()):
            warm = median(_seconds(example, folder, "warm") for _ in range(_WARM_RUNS))
            cold = _seconds(example, folder, f"cold-{number}")
            _stop_compiler(folder / f"cold-{number}")
            title = " ".join(example[2:5]).replace("instances/", "") or "Python"
            print_row(title, f"{cold:.1f}", f"{warm:.1f}", f"{cold / warm:.1f}")


def _seconds(arguments: list[str], folder: Path, cache: str) -> float:
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / cache), "PYTHONPATH": str(ROOT)}
    started = time.perf_counter()
    command = [sys.executable, *arguments]
    subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True)
    return time.perf_counter() - started


def _stop_compiler(cache: Path) -> None:
    """End the process that still compiles into this cache, so that the next run has both cores."""
    for process in psutil.process_iter():
        with suppress(psutil.Error):
            if process.environ().get("NUMBA_CACHE_DIR") == str(cache):
                process.kill()
                process.wait()


if __name__ == "__main__":
    main()
