"""Ctrl-C, streams that fail, and files that another program holds."""

import errno
import io
import json
import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from exact import compare
from exact.mip.__main__ import main as mip_main
from exact.verify.__main__ import main as verify_main
from tests.support.effort import cases
from ushape import SolverError
from ushape.cli import main
from ushape.cli.progress import progress_line
from ushape.heuristic.__main__ import main as hup_main

FROZEN = Path(__file__).parents[1] / "frozen"
TASKS, BALANCE = FROZEN / "tasks.csv", FROZEN / "format1.json"
PROGRAMS = ["ushape", "ushape.heuristic", "exact.mip", "exact.compare", "exact.verify"]
COMMANDS = {
    "help": (main, "--help"),
    "solve": (main, "solve", TASKS, 10),
    "rebalance": (main, "rebalance", TASKS, "--from", BALANCE),
    "sweep": (main, "sweep", TASKS, 10, 11),
    "check": (main, "check", TASKS, BALANCE),
    "info": (main, "info", TASKS),
    "hup": (hup_main, TASKS, 10),
    "mip": (mip_main, TASKS, 10),
    "compare": (compare.main, TASKS, 10),
    "verify": (verify_main, FROZEN / "certified_tasks.csv", FROZEN / "certified.json"),
}

PRESS_DURING_AN_IMPORT = """
import runpy, signal, sys

class Press:
    def find_spec(self, name, *_):
        if name == "networkx.algorithms":
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:  # as a compiled library would
                raise ImportError("initialization failed") from None

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Press())
runpy.run_module(sys.argv.pop(1), run_name="__main__")
"""


class Failing(io.StringIO):
    def __init__(self, number):
        super().__init__()
        self.number = number

    def write(self, text):
        raise OSError(self.number, os.strerror(self.number))


@pytest.mark.thorough
@pytest.mark.parametrize("program", cases(PROGRAMS[:1], PROGRAMS))
def test_ctrl_c_during_the_imports_ends_cleanly(program):
    command = [sys.executable, "-c", PRESS_DURING_AN_IMPORT, program, "--help"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (130, "", "interrupted\n")


@pytest.mark.parametrize("name", COMMANDS)
def test_a_full_disk_is_an_error_and_a_closed_pipe_is_none(run, monkeypatch, name):
    program, *arguments = COMMANDS[name]
    monkeypatch.setattr(sys, "stdout", Failing(errno.ENOSPC))
    full = run(*arguments, main=program)
    assert full.status == 2
    assert full.err.splitlines()[-1].startswith("error: standard output cannot be written: No sp")
    monkeypatch.setattr(sys, "stdout", Failing(errno.EINVAL))  # a closed pipe on Windows
    assert run(*arguments, main=program).status == 0


@pytest.mark.parametrize(("cycle_time", "status"), [(10, 0), (9, 1)])
def test_a_closed_pipe_changes_neither_files_nor_status(tmp_path, cycle_time, status):
    reader, writer = os.pipe()
    os.close(reader)
    words = ["check", TASKS, BALANCE, str(cycle_time), "-o", tmp_path / "line.csv"]
    done = subprocess.run([sys.executable, "-m", "ushape", *words], stdout=writer, stderr=writer)
    os.close(writer)
    assert (done.returncode, (tmp_path / "line.csv").exists()) == (status, status == 0)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="this system has no /dev/full")
def test_a_full_disk_gets_one_line_and_the_files_are_written(tmp_path):
    command = [sys.executable, "-m", "ushape.heuristic", TASKS, "10", "-o", tmp_path / "line.csv"]
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, (tmp_path / "line.csv").exists()) == (2, True)
    assert done.stderr.endswith("standard output cannot be written: No space left on device\n")


@pytest.mark.parametrize(
    "words",
    [["check", TASKS, BALANCE], ["solve", TASKS, "--start", BALANCE], ["sweep", TASKS, 10, 11]],
)
def test_a_json_file_holds_what_is_printed(run, tmp_path, words):
    printed = run(*words, "--json", "-o", tmp_path / "line.json").json
    assert json.loads((tmp_path / "line.json").read_text()) == printed


def hold(monkeypatch, method, held):
    """Make a method of `Path` fail for one file as on Windows, when Excel has it open."""
    real = getattr(Path, method)

    def refuse(*arguments, **options):
        if held in arguments[:2]:
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(*arguments, **options)

    monkeypatch.setattr(Path, method, refuse)


def test_an_open_output_is_refused_before_the_search(run, write, monkeypatch):
    hold(monkeypatch, "open", held := write("old", "line.csv"))
    ran = run("solve", TASKS, 10, "-o", held)
    assert (ran.status, ran.out) == (2, "")
    assert "line.csv: cannot be written: another program has it open" in ran.err


def test_an_output_opened_during_the_search_costs_nothing(run, write, monkeypatch, tmp_path):
    hold(monkeypatch, "replace", held := write("old", "line.csv"))
    taken = write("mine", "line-2.csv")
    ran = run("solve", TASKS, 10, "-o", held, "-o", tmp_path / "line.json")
    assert (ran.status, held.read_text(), taken.read_text()) == (2, "old", "mine")
    assert f"the result is in {tmp_path / 'line-3.csv'}" in ran.err
    for name in "line-3.csv", "line.json":
        assert run("check", TASKS, tmp_path / name).status == 0


def test_the_progress_line_shows_and_ticks_before_any_report(monkeypatch):
    drawn = threading.Semaphore(0)

    class Terminal(io.StringIO):
        def isatty(self):
            return True

        def write(self, text):
            if "Ctrl-C stops" in text:
                drawn.release()
            return super().write(text)

    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with progress_line("stations") as report:
        assert drawn.acquire(blocking=False)
        assert drawn.acquire(timeout=60)
        report(7, 6)
    assert "stations 7, bound 6" in terminal.getvalue()


@pytest.mark.parametrize("fault", [KeyError("lost\x1b[31m"), SolverError("lost"), MemoryError()])
def test_an_unexpected_fault_has_a_status_of_its_own(run, write, monkeypatch, fault):
    def fail(*arguments, **options):
        raise fault

    monkeypatch.setattr("ushape.cli.commands.solve.solve", fail)
    monkeypatch.delenv("USHAPE_TRACEBACK", raising=False)
    ran = run("solve", write("Task,Time\nA,1"), 5)
    assert (ran.status, ran.out, "Traceback" in ran.err) == (3, "", False)
    assert "lost" in ran.err or "out of memory" in ran.err
    if not isinstance(fault, MemoryError):
        monkeypatch.setenv("USHAPE_TRACEBACK", "1")
        assert "in fail" in run("solve", write("Task,Time\nA,1"), 5).err
