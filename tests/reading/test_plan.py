"""The reading plan: its written forms, its range, and what `info` and a preview show of it."""

import json
import shlex
from pathlib import Path

import pytest

import ushape
from tests.support.formats import as_text, as_xlsx, essence
from ushape.batch.manifest import read_manifest
from ushape.reading.area import Area
from ushape.reading.files.content import Content
from ushape.reading.network import read_content
from ushape.reading.newer import for_newer
from ushape.reading.plan import ReadingPlan
from ushape.reading.preview import preview

FROZEN = Path(__file__).parents[1] / "frozen"
SHEET = [
    ["Line 4", "", "Demand", 420],
    [],
    ["", "Step", "Time", "", "After"],
    ["", "", "Work", "Walk"],
    ["x", "A", 4, 1],
    ["y", "B", 5, "", "A"],
    ["", "Crew", 3],
]
POINTED = {"range": "B3:E6", "time_sum": "2-3"}
NETWORK = {"A": 5, "B": 5}, {("A", "B")}


@pytest.mark.parametrize("save", [as_text, lambda rows: as_xlsx(S=rows)])
@pytest.mark.parametrize("cells", ["B3:E6", "$e$6:$b$3", "B3:6"])
def test_columns_count_from_the_start_of_the_range(write, save, cells):
    graph = ushape.read(write(save(SHEET)), **POINTED | {"range": cells})
    assert essence(graph) == NETWORK
    assert (
        "Just outside the range, and not read though it has a time: row 7 'Crew'."
        in graph.graph["warnings"]
    )


def test_an_error_in_a_range_names_the_cell_of_the_sheet(write):
    down = [[], ["", "Task", "Time"], ["", "A", 1], ["", "B", -1]]
    with pytest.raises(ushape.InputError, match=r"row 4 \(cell C4\)"):
        ushape.read(write(as_xlsx(S=down)), range="B2:C")
    across = [[], ["", "Task", "A", "B"], ["", "Time", 1, -1]]
    with pytest.raises(ushape.InputError, match=r"column 4 \(cell D3\)"):
        ushape.read(write(as_xlsx(S=across)), range="B2:D3")


def test_the_header_rows_can_be_said(write):
    path = write("2023,2024\n5,6\n7,8")
    options = {"id_column": "none", "predecessors_column": "none", "time_column": 2}
    assert essence(ushape.read(path, header_rows=1, **options))[0] == {"1": 6, "2": 8}
    assert len(ushape.read(path, header_rows=0, **options)) == 3


def test_in_a_range_a_total_must_say_so(write):
    rows = [["Task", "Time"], *([name, 2] for name in ("Cut", "Sew", "Hem", "Fold", "Bag"))]
    assert len(ushape.read(write(as_text([*rows, ["Cure", 10]])), range="A1:B7")) == 6
    assert len(ushape.read(write(as_text([*rows, ["Total", 10]])), range="A1:B7")) == 5


def test_info_shows_the_plan_and_the_options_that_repeat_it(run, write):
    path = write(as_xlsx(Cover=[["Hello"]], S=SHEET[2:6]))
    first = run("info", path, "--time-sum", "3-4").out
    assert "sheet 'S', A1:E4, a task a row, 2 header rows" in first
    options = next(line for line in first.splitlines() if line.startswith("To repeat"))
    assert run("info", path, *shlex.split(options)[2:]).out == first


def test_a_preview_has_the_sheet_as_it_is_and_the_place_of_the_table():
    seen = preview(Content("f", as_text(SHEET).encode()), ReadingPlan.of(POINTED))
    assert seen.grid[:2] == [["Line 4", "", "Demand", "420", ""], [""] * 5]
    assert (seen.area, seen.header_rows, seen.task_rows) == (Area(2, 1, 5, 4), (2, 3), (4, 5))
    assert seen.roles == ["id", "time_sum", "time_sum", "predecessors"]
    assert preview(Content("f", b"Dear colleague")).grid == [["Dear", "colleague"]]


def test_a_stored_plan_opens():
    stored = json.loads((Path(__file__).with_name("samples") / "plan.json").read_text())
    plan = ReadingPlan.from_json(stored)
    assert plan.to_json() == stored
    assert ReadingPlan.from_options(plan.options()) == plan
    assert essence(read_content(Content("f", as_xlsx(Study=SHEET)), plan))[0] == {"A": 6, "B": 6}


@pytest.mark.parametrize(
    "stored",
    [
        [],
        {"colour": 1},
        {"range": "A0:B"},
        {"range": 5},
        {"sheet": [1]},
        {"header_rows": -1},
        {"time_sum": {}},
        {"in_order": "no"},
        {"orientation": "up"},
        {"encoding": 8},
    ],
    ids=str,
)
def test_a_damaged_plan_is_refused(stored):
    with pytest.raises(ushape.InputError):
        ReadingPlan.from_json(stored)


OLD = [["Study"], [], ["Task", "Time"], ["A", 1], ["B", 2]]
CREW = [[], ["Step", "Time"], ["Lunch", 30], ["Tea", 10]]


@pytest.mark.parametrize(
    ("newer", "tasks"),
    [
        ([*OLD, ["C", 3], ["Total", 6]], "ABC"),
        ([*OLD, ["C", 3], *CREW], "ABC"),
        ([*OLD[:-1], *CREW], "A"),
        ([["Revised"], ["May"], *OLD, ["C", 3]], "ABC"),
        (OLD[2:], "AB"),
        ([[], [], ["Task", "Note", "Time"], ["A", "new", 1], ["B", "", 2]], "AB"),
        ([["", "", "", *row] for row in OLD], "AB"),
    ],
    ids=str,
)
def test_a_plan_follows_its_table_in_a_newer_sheet(newer, tasks):
    plan = preview(Content("f", as_text(OLD).encode())).plan
    content = Content("f", as_text(newer).encode())
    assert list(read_content(content, for_newer(content, plan))) == list(tasks)


def test_a_plan_finds_its_columns_by_name_on_a_renamed_sheet():
    old = Content("f", as_xlsx(May=[["Task", "Work", "Walk"], ["A", 1, 2]]))
    new = Content("f", as_xlsx(June=[["Task", "Cost", "Work", "Walk"], ["A", 90, 1, 3]]))
    plan = for_newer(new, preview(old, ReadingPlan(time_sum=("2-3",))).plan)
    assert read_content(new, plan).nodes["A"]["time"] == 4


def test_a_limit_in_a_manifest_is_not_passed_over_in_silence(write, caplog):
    with caplog.at_level("INFO", "ushape"):
        read_manifest(write("file,max_parallel\na,3"))
    assert "give --max-parallel" in caplog.text


def test_a_manifest_takes_the_same_options(write):
    rows = [["file", "options"], ["a", '--time-column "T (s)"'], ["a", "--fast"], ["a", "none"]]
    good, bad, remark = read_manifest(write(as_text(rows)))
    assert (good.plan, remark.plan) == (ReadingPlan(time_column="T (s)"), ReadingPlan())
    assert "'--fast' is not an option" in bad.fault and not remark.fault


@pytest.mark.parametrize(
    "name", ["format1.json", "certified.json", "format1.jsonl", "autosave.jsonl"]
)
def test_our_own_results_are_no_tables(name):
    with pytest.raises(ushape.InputError, match="of ushape, not a table of tasks"):
        ushape.read(FROZEN / name)
