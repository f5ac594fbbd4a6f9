"""What the page asks, without a browser."""

import json

import pytest

from tests.editor.tabs import AT_TEN
from ushape import InputError
from ushape.editor.opening import EXAMPLES
from ushape.model.limits import Limits


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.file)
def test_every_example_opens(tab, example):
    opening = tab.ask("example", file=example.file)
    limits = Limits.parse(opening["setup"]["limits"])
    opening["limits"] = opening["setup"]["limits"]
    table = tab.ask("table", **opening)
    tab.project = tab.ask("begin", **opening)["key"]
    board = tab.ask("view")["board"]
    assert table["outcome"].startswith(f"{len(board['tasks'])} tasks, ")
    assert (board["limits"], bool(board["moves"])) == (limits.describe(), bool(example.current))


def test_demand_and_hours_give_the_exact_cycle_time_in_the_unit_of_the_table(tab):
    board = tab.begin(setup={"demand": "70", "hours": "8", "unit": "min", "layout": "straight"})
    assert board["cycleTime"]["value"] == 48 / 7


def test_a_limit_set_on_the_board_is_judged_at_once(tab):
    tab.begin(setup=AT_TEN | {"cycleTime": "20"})
    board = tab.change("setup", setup=AT_TEN | {"limits": {"max_kinds": {"Tool": "1"}}})
    assert [finding["kind"] for finding in board["findings"]] == ["cycle_time", "max_kinds"]
    gauge = {"name": "Tool", "text": "2 of 1", "broken": True, "note": "saw and drill"}
    assert board["stages"][0]["gauges"] == [gauge]


@pytest.mark.parametrize(
    ("action", "form", "words"),
    [
        ("setup", {"setup": AT_TEN | {"cycleTime": "0"}}, "must be above 0"),
        ("setup", {"setup": AT_TEN | {"limits": {"max_sum": {"Tool": "1"}}}}, "not a number"),
        ("fly", {}, "action is 'fly'"),
    ],
)
def test_bad_input_is_refused_in_words_and_changes_nothing(tab, action, form, words):
    tab.begin()
    with pytest.raises(InputError, match=words):
        tab.change(action, **form)
    assert tab.ask("view") == tab.view


def test_a_what_if_is_checked_against_its_own_task_table(tab, run, write):
    limits = {"max_kinds": {"Tool": 1}, "crossing": "0.5"}
    tab.begin(setup={"cycleTime": "31/3", "layout": "u", "limits": limits}, current="Station")
    tab.change("add", task="=D", values={"time": "0.25", "Tool": "saw"}, predecessors=["C"])
    tasks = write(tab.export("tasks"), "tasks.xlsx")
    draft = write(tab.export("json"), "draft.json")
    assert run("check", tasks, draft, "--json").json["violations"] == ["task =D is in no stage"]
    with pytest.raises(InputError, match="repair this one first"):
        tab.export("report")

    tab.change("move", task="=D", stage=1, side="back")
    for name, kind in ("line.json", "json"), ("line.xlsx", "workbook"):
        checked = run("check", tasks, write(tab.export(kind), name), "--json").json
        assert (checked["stations"], checked["cycle_time_exact"]) == (3, "31/3")
        assert checked["limits"] == {"max_kinds": {"Tool": 1}, "crossing": 0.5}
    assert json.loads(tab.export("json"))["status"] == "feasible"
