import json
import os
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager
from pathlib import Path

import filelock
import psutil
import pytest

from tests.support.formats import as_text
from tests.support.networks import hard_network
from ushape.batch.job import Options, work
from ushape.batch.runner import open_batch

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


@pytest.fixture
def batch(run, write, tmp_path):
    """Run a manifest; return how it went, and the lines of the results."""
    write(CHAIN, "chain.csv")
    write(HARD, "hard.csv")

    def batch(manifest, *options):
        ran = run("batch", write(manifest, "manifest.csv"), "-o", tmp_path / "r.jsonl", *options)
        return ran, lines(tmp_path / "r.jsonl")

    return batch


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


def test_a_row_that_fails_stops_no_other(batch):
    rows = ["chain.csv,10,,", "chain.csv,10,,straight", "chain.csv,,2,", "chain.csv,10,,"]
    bad = [
        "gone.csv,10,,",
        "chain.csv,soon,,",
        "chain.csv,,,",
        "chain.csv,10,2,",
        "chain.csv,10,,round",
        ",5,,",
    ]
    ran, results = batch("\n".join(["file,cycle_time,stations,layout", *bad, *rows]), "--jobs", 1)
    assert (ran.status, ran.out) == (
        1,
        "10 rows (0 kept from before): 4 optimal, 0 not proved, 6 failed\n",
    )
    assert sorted(line["stations"] for line in results if "error" not in line) == [2, 2, 2, 3]
    assert all("manifest.csv row" in line["error"] for line in results if "error" in line)


def test_it_resumes_and_drops_a_torn_line(batch, tmp_path):
    manifest = "file,cycle_time\nchain.csv,10\nchain.csv,11\nchain.csv,12"
    _, first = batch(manifest, "--method", "hup")
    path = tmp_path / "r.jsonl"
    path.write_bytes(path.read_bytes()[:-30])
    ran, second = batch(manifest, "--method", "hup")
    assert "2 kept" in ran.out
    assert second[:2] == first[:2]
    assert second[2]["cycle_time"] == first[2]["cycle_time"]


def test_a_changed_file_or_method_is_solved_anew(batch, write):
    manifest = "file,cycle_time\nchain.csv,10"
    batch(manifest, "--method", "hup")
    write(CHAIN + "D,10,\n", "chain.csv")
    assert [line["stations"] for line in batch(manifest, "--method", "hup")[1]] == [3]
    assert [line["method"] for line in batch(manifest)[1]] == ["search"]


def test_retry_open_goes_on_from_the_best_balance(batch):
    manifest = "file,cycle_time\nchain.csv,10\nhard.csv,1000"
    _, first = batch(manifest, "--time-limit", 2, "--jobs", 1)
    assert "2 kept" in batch(manifest, "--time-limit", 2)[0].out
    _, second = batch(manifest, "--time-limit", 0, "--retry-open")
    assert second[0] == first[0]
    assert second[1]["batch"]["attempts"] == 2
    assert [second[1][key] for key in ("stations", "lower_bound")] == [
        first[1][key] for key in ("stations", "lower_bound")
    ]


def test_two_runs_cannot_share_a_file(batch, tmp_path):
    with filelock.FileLock(tmp_path / "r.jsonl.lock"):
        ran, _ = batch("file,cycle_time\nchain.csv,10")
    assert ran.status == 2
    assert "another run" in ran.err


@pytest.mark.parametrize("text", ["my notes", '{"format": 1, "stages": []}', "{\n}\n"])
def test_another_file_is_never_taken_for_results(run, write, text):
    other = write(text, "other.json")
    assert run("batch", write("file,cycle_time\na.csv,1"), "-o", other).status == 2
    assert other.read_text() == text


def test_format_1_results_are_kept(run, tmp_path):
    shutil.copy(FROZEN / "format1.jsonl", tmp_path)
    ran = run("batch", FROZEN / "manifest.csv", "-o", tmp_path / "format1.jsonl")
    assert "2 rows (2 kept from before): 2 optimal" in ran.out
    assert (tmp_path / "format1.jsonl").read_bytes() == (FROZEN / "format1.jsonl").read_bytes()


def test_a_row_that_kills_its_worker_fails_alone(write, tmp_path):
    class Fragile:
        def capacity(self):
            return 4

        def submit(self, job):
            future = Future()
            if job.row.cycle_time == "11":
                future.set_exception(MemoryError())
            else:
                future.set_result(work(job))
            return future

    write(CHAIN, "chain.csv")
    manifest = write("file,cycle_time\n" + "".join(f"chain.csv,{c}\n" for c in range(9, 19)))
    with open_batch(manifest, tmp_path / "r.jsonl", Options("hup", 1, False), False) as opened:
        assert len(list(opened.run(Fragile()))) == 10
    [failed] = [line["error"] for line in lines(tmp_path / "r.jsonl") if "error" in line]
    assert "row 4: its worker was lost twice" in failed


@pytest.fixture
def slow(write, tmp_path):
    """The arguments of a batch that takes some seconds, and its results file."""
    write(HARD, "hard.csv")
    manifest = write("file,cycle_time\n" + "".join(f"hard.csv,{c}\n" for c in range(1000, 1012)))
    return [
        "ushape",
        "batch",
        manifest,
        "-o",
        tmp_path / "r.jsonl",
        "--time-limit",
        0.5,
    ], tmp_path / "r.jsonl"


def all_done(path):
    return sorted(line.get("cycle_time") for line in lines(path)) == list(range(1000, 1012))


def test_a_killed_worker_loses_nothing(slow):
    arguments, results = slow
    with started(*arguments, "--jobs", 2) as driver:
        wait_for(lambda: lines(results))
        workers = [
            p for p in psutil.Process(driver.pid).children() if "spawn_main" in str(p.cmdline())
        ]
        workers[0].kill()
        assert driver.wait(120) == 0
    assert all_done(results)


def test_ctrl_c_keeps_the_finished_rows(slow, run):
    arguments, results = slow
    with started(*arguments, start_new_session=True, stderr=subprocess.PIPE) as driver:
        wait_for(lambda: len(lines(results)) > 2)
        os.killpg(driver.pid, signal.SIGINT)
        assert b"Traceback" not in driver.communicate(timeout=60)[1]
        assert driver.returncode == 130
    before = lines(results)
    assert run(*arguments[1:]).status == 0
    assert lines(results)[: len(before)] == before
    assert all_done(results)


def test_a_cluster_finishes_though_a_worker_is_killed(slow, tmp_path):
    arguments, results = slow
    card, elsewhere = tmp_path / "scheduler.json", tmp_path / "elsewhere"
    elsewhere.mkdir()
    loopback = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        card,
    ]
    with ExitStack() as stack:
        stack.enter_context(started("distributed.cli.dask_scheduler", *loopback, "--port", 0))
        wait_for(lambda: card.exists() and card.read_text().endswith("}"))
        worker = ["distributed.cli.dask_worker", *loopback, "--no-nanny", "--nthreads", 1]
        workers = [stack.enter_context(started(*worker, cwd=elsewhere)) for _ in range(2)]
        driver = stack.enter_context(
            started(*arguments, "--scheduler", json.loads(card.read_text())["address"])
        )
        wait_for(lambda: len(lines(results)) > 2)
        (tmp_path / "hard.csv").unlink()  # the workers never had it
        workers[0].kill()
        assert driver.wait(120) == 0
    assert all_done(results)
