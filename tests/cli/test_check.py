"""Balances go out to files, are edited, and come back."""

import csv
import json
import random
from pathlib import Path

import openpyxl
import pytest

import ushape
from tests.support.formats import as_text
from tests.support.networks import random_network
from ushape.model.balance import problem_of
from ushape.reading.balance.stated import Entry, StatedBalance

FROZEN = Path(__file__).parents[1] / "frozen"
CHAIN = "Task,Time,Predecessors\nA,4,\nB,9,A\nC,6,B\nD,15,\n"
ODD = [
    "<script>",
    "=1+1",
    "$\\frac{",
    "[/bold]",
    "'=2",
    "'quoted",
    "007",
    "-5",
    "@x",
    "1e3",
    "溶接",
    "<r>&</r>",
]


@pytest.mark.parametrize("extension", ["csv", "xlsx", "json"])
def test_odd_ids_and_an_exact_cycle_time_survive_the_round_trip(run, write, tmp_path, extension):
    tasks = write(as_text([["Task", "Description", "Time"], *([text, text, 10] for text in ODD)]))
    path = tmp_path / f"balance.{extension}"
    solved = run("solve", tasks, "10/3", "--layout", "straight", "--json", "-o", path).json
    checked = run("check", tasks, path, "--json").json
    for key in ("stages", "stations", "cycle_time_exact", "layout"):
        assert checked[key] == solved[key]
    assert sorted(stage["front"][0] for stage in checked["stages"]) == sorted(ODD)


def test_text_is_never_a_formula(run, write, tmp_path):
    tasks = write(as_text([["Task", "Description", "Time"], *([text, text, 1] for text in ODD)]))
    run("solve", tasks, 99, "-o", tmp_path / "b.csv", "-o", tmp_path / "b.xlsx")
    with (tmp_path / "b.csv").open(encoding="utf-8-sig") as file:
        assert not any(cell.startswith(tuple("=+-@")) for row in csv.reader(file) for cell in row)
    workbook = openpyxl.load_workbook(tmp_path / "b.xlsx")
    cells = workbook["Assignment"]["B"][1:]
    assert {(cell.value.strip(), cell.data_type) for cell in cells} == {(text, "s") for text in ODD}
    assert len(workbook["Stages"]._charts) == 1


def test_a_workbook_is_checked_after_a_task_was_moved(run, write, tmp_path):
    tasks, path = write(CHAIN), tmp_path / "b.xlsx"
    stages = len(run("solve", tasks, 10, "--json", "-o", path).json["stages"])
    workbook = openpyxl.load_workbook(path)
    [row] = [row for row in workbook["Assignment"] if row[0].value == "D"]
    row[3].value, row[4].value = stages + 1, None
    workbook.save(path)
    ran = run("check", tasks, path, "-o", tmp_path / "b.svg")
    assert ran.status == 0
    assert "1 station above the bound" in ran.out
    assert (tmp_path / "b.svg").exists()


def test_every_violation_is_listed(run, write):
    balance = write(
        "Task;Stage;Side;Stations\nB;1;front;\nA;2;front;\nD;1;back;1\nX;2;;\nC;;;", "b.csv"
    )
    ran = run("check", write(CHAIN), balance, 10)
    assert ran.status == 1
    for words in (
        "5 violations",
        "X, which is not",
        "C is in no stage",
        "overloaded by 4",
        "before",
        "said to have 1",
    ):
        assert words in ran.out


def test_a_stated_count_in_a_document_is_held_to_the_rule(run, write):
    document = run("solve", write(CHAIN), 10, "--json").json
    document["stages"][0]["stations"] += 1
    ran = run("check", write(CHAIN), write(json.dumps(document), "b.json"), "--json")
    assert (ran.status, len(ran.json["violations"])) == (1, 1)


def test_blank_sides_are_worked_out():
    rng = random.Random(0)
    for _ in range(200):
        balance = ushape.hup(random_network(rng, 12, 20), 20).balance
        entries = [
            Entry(task, number, side if rng.random() < 0.3 else None)
            for number, stage in enumerate(balance.stages, 1)
            for side in ("front", "back")
            for task in getattr(stage, side)
        ]
        assert StatedBalance(entries, len(balance.stages)).check(problem_of(balance))[1] == []


@pytest.mark.parametrize(
    "text",
    [
        "Task,Station\nA,1",
        "Task,Stage\nA,0",
        "Task,Stage\nA,1.5",
        "Task,Stage\nA,1e30",
        "Task,Stage,Side\nA,1,left",
        "Task,Stage,Cycle time\nA,1,10\nB,2,11",
        '{"stages": 3}',
        '{"format": 2, "stages": []}',
        '{"stages": [{"front": 1}]}',
        '{"stages": [], "cycle_time": "soon"}',
    ],
)
def test_a_file_that_is_no_balance_exits_2(run, write, text):
    ran = run("check", write(CHAIN), write(text, "balance.txt"), 10)
    assert ran.status == 2
    assert "balance.txt" in ran.err


def test_start_reports_before_and_after(run, write):
    start = write("Task,Stage\nA,1\nB,2\nC,3\nD,4", "b.csv")
    ran = run("solve", write(CHAIN), 10, "--start", start)
    assert "Before      5 stations" in ran.out
    assert "After       4 stations" in ran.out
    assert run("solve", write(CHAIN), 10, "--start", write("Task,Stage\nA,1", "b.csv")).status == 2


@pytest.mark.parametrize("name", ["format1.json", "format1.csv", "format1.xlsx"])
def test_format_1_still_opens(run, name):
    checked = run("check", FROZEN / "tasks.csv", FROZEN / name, "--json").json
    stored = json.loads((FROZEN / "format1.json").read_text())
    for key in ("stages", "stations", "cycle_time_exact", "layout"):
        assert checked[key] == stored[key]
