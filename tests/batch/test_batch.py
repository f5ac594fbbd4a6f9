import os
import signal
import subprocess
from concurrent.futures import Future, process
from types import SimpleNamespace

import filelock
import psutil
import pytest

from tests.batch.support import CHAIN, all_done, lines, only_if_thorough, started, wait_for
from tests.support.effort import cases
from ushape.batch import workers
from ushape.batch.job import Options, work
from ushape.batch.runner import open_batch

pytestmark = pytest.mark.thorough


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


@only_if_thorough
def test_a_killed_worker_loses_nothing(slow):
    arguments, results = slow
    with started(*arguments, "--jobs", 2) as driver:
        wait_for(lambda: lines(results))
        children = [
            p for p in psutil.Process(driver.pid).children() if "spawn_main" in str(p.cmdline())
        ]
        children[0].kill()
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
    assert run(*arguments[1:], *cases(["--time-limit", 0], [])).status == 0
    assert lines(results)[: len(before)] == before
    assert all_done(results)


def test_windows_gets_no_more_workers_than_it_allows(monkeypatch):
    asked = []
    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(workers, "ProcessPoolExecutor", lambda count, *_: asked.append(count))
    workers.Processes(128, "hup")
    assert asked == [process._MAX_WINDOWS_WORKERS]


def test_an_ambiguous_cycle_time_gets_advice_that_works(batch):
    manifest = "file;cycle_time\nchain.csv;1,066\nchain.csv;1,0660\nchain.csv;1066"
    _, rows = batch(manifest, "--method", "hup", "--jobs", 1)
    [error] = [row["error"] for row in rows if "error" in row]  # they come as they finish
    assert error.endswith("1.066 or 1066? Add a 0, or leave out the mark")
    assert sorted(row["cycle_time"] for row in rows if "error" not in row) == [1.066, 1066]


def test_a_row_may_give_a_demand_and_say_how_to_read_its_file(batch, write):
    write("Task,Time (s),Other (s)\nA,6,30\nB,6,30\nC,6,30\n", "two.csv")
    manifest = (
        "file,cycle_time,demand,available,oee,options\n"
        "two.csv,,2160,7.5h,80%,--time-column 2\n"
        "two.csv,,2160,7.5h,80%,--time-column 3\n"
        "two.csv,10,high,,,--time-column 2\n"
        "two.csv,,2160,,,--time-column 2\n"
    )
    ran, rows = batch(manifest, "--jobs", 1, "--no-level", "--max-parallel", 2)
    [failed] = [row["error"] for row in rows if "error" in row]
    assert (ran.status, "row 5: a demand needs the time that is available" in failed) == (1, True)
    shift = {"demand": 2160, "available": "7.5h", "oee": "80%"}
    solved = [(row["stations"], row.get("demand") == shift) for row in rows if "error" not in row]
    assert sorted(solved) == [(2, False), (2, True), (9, True)]
    assert len({row["batch"]["key"] for row in rows}) == 4
