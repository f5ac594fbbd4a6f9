"""Today's line is judged and changed, and a new one is tidied and certified."""

import json
from pathlib import Path

import pytest

from exact.mip.__main__ import main as mip_main

FROZEN = Path(__file__).parents[1] / "frozen"
TODAY = """\
Task,Time,Predecessors,Station
1,6,,OP10
2,6,1,OP10
3,5,2,OP20
4,5,3,OP20
5,5,4,OP100
6,5,5,OP100
"""
COLUMN = ["--from-column", "Station", "--layout", "straight"]


@pytest.fixture(params=["search", "mip"])
def rebalance(request, run):
    if request.param == "search":
        return lambda *arguments: run("rebalance", *arguments)
    return lambda *arguments: run(*arguments, main=mip_main)


def test_opening_a_stage_moves_one_task_and_not_five(rebalance, write):
    document = rebalance(write(TODAY), 10, *COLUMN, "--json").json
    moves = document["moves"]
    assert (document["stations"], moves["count"], moves["lower_bound"]) == (4, 1, 1)
    assert moves["tasks"][0]["from_label"] == "OP10"


def test_more_stations_may_save_moves(rebalance, write):
    tasks = write("Task,Time,Station\nA,4,1\nB,4,2\nC,4,3")
    assert rebalance(tasks, 10, *COLUMN, "--json").json["moves"]["count"] == 1
    assert rebalance(tasks, 10, *COLUMN, "--max-stations", 3, "--json").json["moves"]["count"] == 0
    assert rebalance(tasks, 10, *COLUMN, "--max-stations", 1).status == 1
    assert rebalance(tasks, 10, *COLUMN, "--max-stations", 0).status == 2


def test_a_balance_gives_its_cycle_time_and_may_be_out_of_date(rebalance, write):
    today = write("Task,Stage,Cycle time\nA,1,10\nB,1,10\nGone,2,10", "today.csv")
    document = rebalance(write("Task,Time\nA,6\nB,6\nNew,3"), "--from", today, "--json").json
    assert (document["cycle_time"], document["stations"]) == (10, 2)
    assert [[entry["task"] for entry in document["moves"][key]] for key in ("gone", "new")] == [
        ["Gone"],
        ["New"],
    ]
    assert rebalance(write("Task,Time\nA,6"), "--from", today, "-o", today).status == 2


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["rebalance", 10], "--from BALANCE or --from-column NAME"),
        (["rebalance", 10, "--from", "a.csv", "--from-column", "Station"], "not allowed with"),
        (["rebalance", 10, "--from-column", "Cell"], "'Cell'"),
        (["rebalance", "--from-column", "Station"], "no cycle time"),
        (["check"], "give the balance"),
        (["check", "a.csv", 10, "--from-column", "Station"], "not both"),
        (["check", "a.csv", "--from-column", "Station"], "only a cycle time"),
        (["check", 0, "--from-column", "Station"], "above 0"),
    ],
)
def test_a_line_must_be_named_once(run, write, arguments, words):
    ran = run(arguments[0], write(TODAY), *arguments[1:])
    assert (ran.status, ran.out) == (2, "")
    assert words in ran.err.splitlines()[-1]


def test_check_judges_a_column_by_its_own_labels(run, write):
    failed = run("check", write(TODAY), 10, *COLUMN)
    assert failed.status == 1
    assert "stage OP10 is overloaded by 2" in failed.out
    passed = run("check", *COLUMN, write(TODAY), "--demand", 2, "--available", 24)
    assert passed.status == 0
    assert "OP10, OP20 and OP100" in passed.out


def test_a_start_for_stations_needs_no_cycle_time(run, write):
    start = write("Task,Stage\n1,1\n2,1\n3,1\n4,2\n5,2\n6,2", "start.csv")
    document = run("solve", write(TODAY), "--stations", 2, "--start", start, "--json").json
    assert (document["start"]["cycle_time"], document["cycle_time"]) == (17, 16)


@pytest.mark.parametrize(
    ("table", "cycle_time", "stations"),
    [("Task,Time\nA,10", 3.5, 3), ("Task,Time,Predecessors\nA,7,\nB,6,A", 6.5, 2)],
)
def test_a_start_off_the_grid_is_not_made_worse(run, write, tmp_path, table, cycle_time, stations):
    run("solve", write(table), cycle_time, "-o", start := tmp_path / "start.json")
    ran = run("solve", write(table), "--stations", stations, "--start", start, "--json")
    assert ran.json["lower_bound"] <= ran.json["cycle_time"] <= cycle_time


def test_tidy_leaves_no_crossing_where_a_straight_line_will_do(run, write):
    words = ["solve", write("Task,Time,Predecessors\nA,4,\nB,5,A\nC,4,B\nD,6,C"), 10, "--json"]
    document = run(*words, "--tidy").json
    assert (document["stations"], document["crossings"], document["least_crossings"]) == (2, 0, 0)


def test_only_a_report_asks_what_the_u_saves(run, write, tmp_path):
    words = ["solve", write("Task,Time,Predecessors\nA,4,\nB,9,A\nC,6,B"), 10, "--json"]
    assert "straight_stations" not in run(*words, "-o", tmp_path / "a.csv").json
    assert run(*words, "-o", tmp_path / "a.xlsx").json["straight_stations"] == 3


def test_check_takes_its_bound_from_a_sound_certificate_only(run, write):
    tasks = FROZEN / "certified_tasks.csv"
    stored = json.loads((FROZEN / "certified.json").read_text())

    def checked(document):
        return run("check", tasks, write(json.dumps(document), "line.json"), "--json")

    assert checked(stored).json["status"] == "optimal"
    fresh = run(
        "solve", tasks, stored["cycle_time"], "--layout", stored["layout"], "--certify", "--json"
    )
    assert checked(fresh.json).json["status"] == "optimal"
    forged = checked(stored | {"certificate": {"trust": "me"}})
    assert (forged.status, forged.json["status"]) == (0, "feasible")
    assert "the certificate is not used" in forged.err
