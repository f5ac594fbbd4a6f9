"""Stage limits, as a user gives them and as a stored balance brings them back."""

import json

import pytest

from exact import compare
from exact.mip.__main__ import main as mip_main
from ushape.heuristic.__main__ import main as hup_main

CHAIN = "Task,Time,Predecessors\nA,4,\nB,9,A\nC,6,B\n"
MIXED = "Task,A,B,Predecessors\n1,7,3,\n2,9,9,1\n3,3,7,2\n"
VARYING = "Task,Time,SD\nA,4,3\nB,4,4\n"
SHOP = "Task,Time,Strain,Machine\nA,1,5,press\nB,1,4,saw\nC,1,0,drill\n"
MODELS = "--model A=1 --model B=1"
ON_TIME = "--spread SD --on-time 0.95"


@pytest.mark.parametrize("solver", ["search", "mip"])
@pytest.mark.parametrize(
    ("table", "arguments", "stations"),
    [
        (CHAIN, "10", 2),
        (CHAIN, "10 --crossing 1", 3),
        (CHAIN.replace("6", "5"), "10 --crossing 1", 2),
        (MIXED, f"10 {MODELS}", 2),
        (MIXED, f"10 {MODELS} --peak 1.2", 3),
        (MIXED, f"10 {MODELS} --peak 1.4", 2),
        (VARYING, f"16 {ON_TIME}", 2),
        (VARYING, f"17 {ON_TIME}", 1),
        (VARYING, "16 --spread SD", 1),
        ("Task,Time,SD\nA,9,1", f"10 {ON_TIME}", 2),
        (SHOP, "10 --max-sum Strain=8", 2),
        (SHOP, "10 --max-kinds Machine=1", 3),
    ],
)
def test_cases_to_check_on_paper(run, write, solver, table, arguments, stations):
    words = [write(table), *arguments.split(), "--json"]
    document = (run("solve", *words) if solver == "search" else run(*words, main=mip_main)).json
    assert (document["stations"], document["status"]) == (stations, "optimal")


def test_models_bring_their_own_demand(run, write):
    words = ["solve", write(MIXED), "--model", "A=2", "--model", "B=1", "--available", 31, "--json"]
    assert run(*words).json["cycle_time_exact"] == "31/3"
    assert run(*words, "--demand", 2).json["cycle_time"] == 15.5


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--model A", "a column, an = and a number"),
        ("--model A=many", "the demand for 'A' is 'many', which is not a number"),
        ("--model A=1 --model A=2", "--model names 'A' twice"),
        ("--model A=0 --model B=0", "every model is 0"),
        ("--model A=-1", "'A' is negative"),
        ("--model Z=1", "'Z'"),
        (f"{MODELS} --peak 0.9", "1 or more"),
        ("--peak 1.2", "--model"),
        ("--crossing=", "--crossing is empty"),
        (f"{MODELS} --on-time 0.9", "--spread"),
        (f"{MODELS} --spread SD --on-time 100", "below 100%"),
        (f"{MODELS} --spread SD", "row 3"),
        (f"{MODELS} --crossing -1", "negative"),
        (f"{MODELS} --max-kinds SD=1.5", "whole number"),
        (f"{MODELS} --picture moves", "rebalance"),
        ("--picture models", "--model"),
    ],
)
def test_a_bad_value_exits_2_with_its_cause(run, write, arguments, words):
    ran = run("solve", write("Task,A,B,SD\n1,7,3,1\n2,9,9,-1\n"), 10, *arguments.split())
    assert (ran.status, ran.out) == (2, "")
    assert words in ran.err.splitlines()[-1]


def test_a_task_that_breaks_a_limit_alone_exits_1(run, write):
    ran = run("solve", write(SHOP), 10, "--max-sum", "Strain=4")
    assert (ran.status, ran.out) == (1, "")
    assert "task A" in ran.err


@pytest.mark.parametrize("extension", ["json", "csv", "xlsx"])
def test_stored_limits_hold_unless_others_are_given(run, write, tmp_path, extension):
    tasks, stored = write(MIXED), tmp_path / f"line.{extension}"
    assert run("solve", tasks, 10, *MODELS.split(), "--peak", 1.4, "-o", stored).status == 0
    limits = {"models": {"A": 1, "B": 1}, "peak": 1.4}
    for command in ["check", tasks], ["solve", tasks, "--start"], ["rebalance", tasks, "--from"]:
        assert run(*command, stored, "--json").json["limits"] == limits
    stricter = run("check", tasks, stored, "--peak", 1.2)
    assert stricter.status == 1
    assert f"limits, with those stored in {stored}: models A" in stricter.err
    assert all(word in stricter.out for word in ("stage 1", "14", "12"))
    assert run("rebalance", tasks, "--from", stored, "--peak", 1.2, "--json").json["stations"] == 3


def test_a_stored_crossing_can_be_set_to_nothing(run, write, tmp_path):
    tasks, stored = write(CHAIN), tmp_path / "line.json"
    run("solve", tasks, 10, "--crossing", 1, "-o", stored)
    assert json.loads(stored.read_text())["stations"] == 3
    assert run("solve", tasks, "--start", stored, "--crossing", 0, "--json").json["stations"] == 2


def test_sweep_and_the_cycle_time_objective_take_limits(run, write):
    points = run("sweep", write(CHAIN), 10, 11, "--crossing", 1, "--json").json
    assert [point["stations"] for point in points] == [3, 2]
    words = [write(CHAIN), "--stations", 2, "--crossing", 1, "--json"]
    assert run("solve", *words).json["cycle_time"] == 11
    assert run(*words, main=mip_main).json["cycle_time"] == 11


@pytest.mark.parametrize("main", [hup_main, compare.main])
def test_hup_takes_models_and_refuses_other_limits(run, write, main):
    assert run(write(MIXED), 10, *MODELS.split(), main=main).status == 0
    ran = run(write(CHAIN), 10, "--crossing", 1, main=main)
    assert ran.status == 2
    assert "HUP cannot honour" in ran.err


@pytest.mark.parametrize("extension", ["json", "csv", "xlsx"])
def test_stations_by_choice_and_machines_are_stored(run, write, tmp_path, extension):
    tasks = write("Task,Time,Run,Count\nA,6,14,2\nB,6,,\nC,6,,\n")
    stored, options = tmp_path / f"line.{extension}", "--machine-time Run --machines Count"
    assert run("solve", tasks, 10, "--max-parallel", 2, *options.split(), "-o", stored).status == 0
    checked = run("check", tasks, stored, "--json").json
    assert checked["limits"] == {"max_parallel": 2, "machine_time": "Run", "machines": "Count"}
    assert [stage["stations"] for stage in checked["stages"]] == [2]
    assert "overloaded by 8" in run("check", tasks, stored, "--max-parallel", 1).out
    faster = run("check", tasks, stored, 9.5)
    assert (faster.status, "It needs 3 machines" in faster.out) == (1, True)
