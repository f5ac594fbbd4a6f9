"""Batches on Dask, with a scheduler and workers that the tests start on the loopback address."""

import json
from contextlib import ExitStack

import pytest

from tests.batch.support import all_done, lines, only_if_thorough, started, wait_for
from ushape.basics.version import VERSION
from ushape.batch.job import Job, Options, work
from ushape.batch.manifest import Row
from ushape.reading.files.content import Content


class Dask:
    """Starts processes, each in a folder whose own `ushape`, if it has one, comes first."""

    def __init__(self, stack, card):
        self._stack, self._card = stack, card

    def scheduler(self, folder):
        self._start("scheduler", folder, "--port", 0)
        wait_for(lambda: self._card.exists() and self._card.read_text().endswith("}"))
        return json.loads(self._card.read_text())["address"]

    def worker(self, folder):
        return self._start("worker", folder, "--no-nanny", "--nthreads", 1)

    def _start(self, role, folder, *options):
        folder.mkdir(exist_ok=True)
        loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [f"distributed.cli.dask_{role}", *loopback, "--scheduler-file", self._card]
        return self._stack.enter_context(started(*command, *options, cwd=folder))


@pytest.fixture
def dask(tmp_path):
    with ExitStack() as stack:
        yield Dask(stack, tmp_path / "scheduler.json")


@pytest.fixture
def bare(tmp_path):
    """A folder in which importing ushape fails as it does where none is installed."""
    package = tmp_path / "bare" / "ushape"
    (package / "basics").mkdir(parents=True)
    (package / "basics" / "__init__.py").touch()
    (package / "__init__.py").write_text("raise ModuleNotFoundError(name='ushape')")
    return package.parent


@pytest.mark.thorough
@only_if_thorough
def test_a_cluster_finishes_though_a_worker_is_killed(dask, bare, slow, tmp_path):
    arguments, results = slow
    address = dask.scheduler(bare)  # only the workers need ushape
    workers = [dask.worker(tmp_path / "elsewhere") for _ in range(2)]
    with started(*arguments, "--scheduler", address) as driver:
        wait_for(lambda: len(lines(results)) > 2)
        (tmp_path / "hard.csv").unlink()  # the workers never had it
        workers[0].kill()
        assert driver.wait(120) == 0
    assert all_done(results)


def test_a_worker_without_our_version_is_named(dask, bare, batch, tmp_path):
    address = dask.scheduler(tmp_path / "elsewhere")
    dask.worker(bare)

    def refusal():
        ran, rows = batch("file,cycle_time\nchain.csv,10", "--scheduler", address)
        assert (ran.status, rows) == (2, [])
        assert "the Dask worker tcp://127.0.0.1:" in ran.err
        return ran.err

    assert f"has no ushape; install ushape {VERSION} there" in refusal()
    (bare / "ushape" / "__init__.py").write_text("")
    assert "has an older ushape" in refusal()
    (bare / "ushape" / "basics" / "version.py").write_text("VERSION = '9.9'")
    assert "has ushape 9.9" in refusal()


def test_a_worker_refuses_a_job_of_another_version():
    row, content = Row("row 2", "a.csv", "9", "", "u", 0), Content("a.csv", b"Task,Time\nA,1")
    job = Job(row, content, Options("hup", 1, False))
    assert work(job)["stations"] == 1
    assert f"has ushape {VERSION}, not 9.9" in work(job._replace(version="9.9"))["error"]
