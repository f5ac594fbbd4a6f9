"""Tables, results files and processes for the batch tests."""

import json
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.support.effort import THOROUGH
from tests.support.formats import as_text
from tests.support.networks import hard_network

FROZEN = Path(__file__).parents[1] / "frozen"
CHAIN = "Task,Time,Predecessors\nA,4,\nB,9,A\nC,6,B\n"
HARD = as_text(
    [["Task", "Time", "Predecessors"]]
    + [
        [task, node["time"], " ".join(graph.pred[task])]
        for graph in [hard_network()]
        for task, node in graph.nodes.items()
    ]
)

only_if_thorough = pytest.mark.skipif(not THOROUGH, reason="it starts several slow processes")


def lines(path):
    return (
        [json.loads(line) for line in path.read_bytes().split(b"\n")[:-1]] if path.exists() else []
    )


def wait_for(condition):
    for _ in range(1200):
        if condition():
            return
        time.sleep(0.1)
    pytest.fail("waited two minutes in vain")


@contextmanager
def started(*arguments, **options):
    with subprocess.Popen([sys.executable, "-m", *map(str, arguments)], **options) as process:
        try:
            yield process
        finally:
            process.kill()


def all_done(path):
    return sorted(line.get("cycle_time") for line in lines(path)) == list(range(1000, 1012))
