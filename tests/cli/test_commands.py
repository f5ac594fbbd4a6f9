import io
import subprocess
import sys

import pytest

from exact.mip.__main__ import main as mip_main
from ushape.heuristic.__main__ import main as hup_main
from ushape.writing.atomic import replacing

CHAIN = "Task,Time,Predecessors\nA,1,\nB,8,A\nC,3,B\nD,7,C\nE,2,D\n"


@pytest.fixture(params=["search", "hup", "mip"])
def solver(request, run):
    if request.param == "search":
        return lambda *arguments: run("solve", *arguments)
    return lambda *arguments: run(*arguments, main=hup_main if request.param == "hup" else mip_main)


def test_each_solver_prints_and_writes(solver, instances, tmp_path):
    ran = solver(
        instances / "kick_scooter.alb", "-o", tmp_path / "a.csv", "-o", tmp_path / "b.JSON"
    )
    assert ran.status == 0
    assert all(word in ran.out for word in ("front", "back", "Idle", "Lower bound", "Smoothness"))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.csv", "b.JSON"]


def test_options_may_stand_before_the_cycle_time(solver, write):
    assert solver(write(CHAIN), "--json", "--layout", "straight", 9).json["layout"] == "straight"


def test_demand_sets_an_exact_cycle_time(solver, write):
    document = solver(write("Task,Time\nA,10"), "--demand", 3, "--available", 10, "--json").json
    assert (document["stations"], document["cycle_time_exact"]) == (3, "10/3")


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        [0],
        [-1],
        ["nan"],
        ["inf"],
        ["1,5"],
        ["1e99"],
        ["1/0"],
        ["--demand", 3],
        [5, "--demand", 3, "--available", 9],
    ],
)
def test_a_bad_cycle_time_exits_2_with_a_message(solver, write, arguments):
    ran = solver(write(CHAIN), *arguments)
    assert (ran.status, ran.out) == (2, "")
    assert ran.err.splitlines()[-1].startswith("error: ")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("out.doc", "unknown extension"),
        ("no/out.csv", "folder"),
        ("tasks.csv", "input"),
        ("link.csv", "input"),
    ],
)
def test_a_bad_output_is_refused_before_reading(solver, write, tmp_path, name, words):
    path = write("not even a table")
    (tmp_path / "link.csv").symlink_to(path)
    ran = solver(path, 5, "-o", tmp_path / name)
    assert (ran.status, path.read_text()) == (2, "not even a table")
    assert words in ran.err


def test_a_failed_write_leaves_the_old_file_whole(write, tmp_path):
    path = write("old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as draft:
        draft.write_text("ne")
        raise KeyboardInterrupt
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_no_balance_exits_1(run, write):
    ran = run("solve", write(CHAIN), 7, "--no-parallel")
    assert (ran.status, ran.out) == (1, "")
    assert "task B" in ran.err


def test_stations_asks_for_the_cycle_time(run, write):
    document = run("solve", write(CHAIN), "--stations", 3, "--json").json
    assert (document["objective"], document["cycle_time"], document["lower_bound"]) == (
        "cycle_time",
        7,
        7,
    )


def test_sweep_shows_where_the_stations_change(run, write, tmp_path):
    assert [row["stations"] for row in run("sweep", write(CHAIN), 7, 9, "--json").json] == [3, 4, 3]
    ran = run(
        "sweep", write(CHAIN), 7, 9, "--step", 0.5, "--no-parallel", "-o", tmp_path / "sweep.svg"
    )
    assert [line.split()[0] for line in ran.out.splitlines()[1:]] == ["7", "7.5", "8", "8.5", "9"]
    assert ran.out.count("none exists") == 2
    assert "Efficiency" in (tmp_path / "sweep.svg").read_text()
    assert (
        run("sweep", write(CHAIN), 9, 7).status == run("sweep", write(CHAIN), 1, 10**9).status == 2
    )


def test_info_reads_standard_input(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CHAIN.encode())))
    assert run("info", "-", 7, "--json").json.items() >= {
        "tasks": 5, "arcs": 4, "total_time": 21, "longest_time": 8, "order_strength": 1,
        "rules": [], "cycle_time": 7, "long_tasks": ["B"], "lower_bound": 3,
    }.items()  # fmt: skip


@pytest.mark.parametrize("name", ["tasks.xlsx", "tasks.csv"])
def test_a_template_can_be_solved_and_is_never_overwritten(run, tmp_path, name):
    assert run("template", tmp_path / name).status == 0
    assert run("solve", tmp_path / name, 45, "--json").json["status"] == "optimal"
    assert run("template", tmp_path / name).status == 2


def test_a_terminal_that_lacks_a_character_gets_no_traceback(write):
    command = [sys.executable, "-m", "ushape.heuristic", write("Task,Time\n溶接,1"), "5"]
    done = subprocess.run(
        command, capture_output=True, env={"PYTHONIOENCODING": "ascii"}, check=True
    )
    assert b"\\u6eb6" in done.stdout


@pytest.mark.parametrize(
    ("times", "arguments", "stations"),
    [
        ([4, 9, 6], "10 --in-order", 2),
        ([4, 9, 6], "10 --in-order --layout straight", 3),
        ([7, 4, 3, 6], "10 --in-order", 3),
        ([6, 6, 6], "10", 3),
        ([4, 11, 4], "10 --in-order", 2),
        ([1, 8, 3, 7, 2], "7 --in-order", 3),
        ([1, 8, 3, 7, 2], "8 --in-order", 4),
        ([0.1, 0.2], "0.3", 1),
    ],
)
def test_cases_to_check_on_paper(run, write, times, arguments, stations):
    table = write("Task,Time\n" + "".join(f"T{task},{time}\n" for task, time in enumerate(times)))
    words = [table, *arguments.split(), "--json"]
    assert run("solve", *words).json["stations"] == stations
    assert run(*words, main=mip_main).json["stations"] == stations
