"""Demand, working time and OEE, from the arguments to the stored result and back."""

import json
from pathlib import Path

import pytest

import ushape
from exact.mip.__main__ import main as mip_main
from ushape.heuristic.__main__ import main as hup_main

FROZEN = Path(__file__).parents[1] / "frozen"
SECONDS = "Task,Time (s),Predecessors\nA,20,\nB,45,A\nC,30,B\n"
SHIFT = ["--demand", 420, "--available", "7.5h", "--oee", "84%"]
AS_GIVEN = {"demand": 420, "available": "7.5h", "oee": "84%"}


@pytest.fixture
def table(write):
    return write(SECONDS)


def test_every_solver_takes_and_stores_the_demand(run, table):
    documents = [
        run("solve", table, *SHIFT, "--json").json,
        run(table, *SHIFT, "--json", main=hup_main).json,
        run(table, *SHIFT, "--json", main=mip_main).json,
        ushape.solve(ushape.read(table), **AS_GIVEN).to_dict(),
    ]
    for document in documents:
        assert (document["cycle_time"], document["demand"]) == (54, AS_GIVEN)
        assert (document["units_per_hour"], document["units_in_available"]) == (56, 420)


def test_the_summary_speaks_of_units(run, table, write):
    assert (
        "56 units an hour, 420 units in 7.5h, at an OEE of 84%" in run("solve", table, *SHIFT).out
    )
    assert "Capacity     66.6 units an hour\n" in run("solve", table, 54).out
    unitless = run("solve", write("Task,Time\nA,5", "bare.csv"), 54, "--json").json
    assert not unitless.keys() & {"units_per_hour", "demand"}


def test_what_so_many_people_make_in_a_shift(run, table):
    document = run("solve", table, "--stations", 2, "--available", "7:30", "--json").json
    assert (document["cycle_time"], document["units_in_available"]) == (50, 540)


def test_a_stored_demand_applies_flag_by_flag(run, table, tmp_path):
    line = tmp_path / "line.json"
    run("solve", table, *SHIFT, "-o", line)
    assert run("check", table, line, "--json").json["demand"] == AS_GIVEN
    busier = run("rebalance", table, "--from", line, "--demand", 504, "--json").json
    assert (busier["cycle_time"], busier["demand"]) == (45, AS_GIVEN | {"demand": 504})
    slower = run("check", table, line, 60, "--json").json
    assert (slower["units_in_available"], "demand" in slower["demand"]) == (378, False)


def test_the_frozen_demand_keeps_its_meaning(run):
    frozen = json.loads((FROZEN / "demand.json").read_text())
    checked = run("check", FROZEN / "demand.csv", FROZEN / "demand.json", "--json").json
    for key in ("demand", "cycle_time_exact", "units_per_hour", "units_in_available"):
        assert checked[key] == frozen[key]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--available 7.5h", "give --demand with --available"),
        ("--demand 5 --available 9 --oee 120", "at most 100%"),
        ("--demand 5 --available 9 --stations 2", "not both"),
        ("54 --available soon", "the available time is 'soon'"),
        ("54 --no-parallel --max-parallel 2", "--no-parallel forbids"),
        ("54 --buffer 2", "go with --meet-demand"),
        ("--stations 2 --meet-demand", "does not go with --stations"),
    ],
)
def test_arguments_that_do_not_go_together(run, table, arguments, words):
    ran = run("solve", table, *arguments.split())
    assert (ran.status, ran.out) == (2, "")
    assert words in ran.err


@pytest.mark.parametrize("pace", ["--demand 5", "--stations 2", "9"])
def test_hours_need_the_unit_of_the_table(run, write, pace):
    ran = run("solve", write("Task,Time\nA,5"), *pace.split(), "--available", "7.5h")
    assert (ran.status, ran.out) == (2, "")
    assert "the task times have no unit" in ran.err


def test_python_refuses_a_cycle_time_that_is_not_the_demand_s(table):
    with pytest.raises(ushape.InputError, match="not both"):
        ushape.solve(ushape.read(table), 60, **AS_GIVEN)


def test_the_staffing_table(run, table):
    arguments = ["sweep", table, "--stations", "1-4", "--available", "7.5h", "--no-parallel"]
    rows = [(d["stations_asked"], d["cycle_time"]) for d in run(*arguments, "--json").json]
    assert rows == [(1, 95), (2, 50), (3, 45), (4, 45)]
    heading, *lines = run(*arguments).out.splitlines()
    assert heading.endswith("Units an hour  Units in 7.5h")
    assert lines[3].split() == ["4", "3", "45", "45", "70.4%", "optimal", "80", "600"]
    assert lines[-1] == "Cycle times were tried in steps of 1 s."


@pytest.mark.parametrize(
    "arguments",
    [
        "",
        "50",
        "50 60 --stations 2-3",
        *(f"--stations {m}" for m in ("3-2", "0-2", "x", "1-99999")),
    ],
)
def test_a_sweep_needs_one_range(run, table, arguments):
    assert run("sweep", table, *arguments.split()).status == 2


def test_a_project_brings_its_shift_to_a_sweep(run, table, tmp_path):
    run("solve", table, *SHIFT, "-o", tmp_path / "line.ushape")
    [row] = run("sweep", tmp_path / "line.ushape", "--stations", 2, "--json").json
    assert (row["cycle_time"], row["units_in_available"]) == (50, 453.6)
