from concurrent.futures import Future

import pytest

from tests.batch.support import CHAIN, HARD, lines
from tests.support.effort import THOROUGH, cases
from ushape.batch.job import work


class InThisProcess:
    """Stands in for the pool, whose every process takes seconds to start."""

    def __init__(self, count, method):
        pass

    def capacity(self):
        return 1

    def submit(self, job):
        future = Future()
        future.set_result(work(job))
        return future

    def close(self):
        pass


@pytest.fixture
def batch(run, write, tmp_path, monkeypatch):
    """Run a manifest; return how it went, and the lines of the results."""
    if not THOROUGH:
        monkeypatch.setattr("ushape.batch.workers.Processes", InThisProcess)
    write(CHAIN, "chain.csv")
    write(HARD, "hard.csv")

    def batch(manifest, *options):
        ran = run("batch", write(manifest, "manifest.csv"), "-o", tmp_path / "r.jsonl", *options)
        return ran, lines(tmp_path / "r.jsonl")

    return batch


@pytest.fixture
def slow(write, tmp_path):
    """The arguments of a batch that takes some seconds, and its results file."""
    write(HARD, "hard.csv")
    manifest = write("file,cycle_time\n" + "".join(f"hard.csv,{c}\n" for c in range(1000, 1012)))
    results = tmp_path / "r.jsonl"
    return ["ushape", "batch", manifest, "-o", results, "--time-limit", cases(0.3, 0.5)], results
