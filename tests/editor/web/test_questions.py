"""What the page asks, without a browser."""

import json
import time

import pytest

import ushape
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


@pytest.mark.parametrize("hours", ["7,5", "7.5", "7:30", "450 min", "7.5h"])
def test_demand_hours_and_oee_give_the_exact_cycle_time_and_come_back_as_typed(tab, hours):
    typed = {"demand": "85", "hours": hours, "oee": "80", "layout": "u"}
    assert tab.begin(setup=typed)["cycleTime"]["value"] == 72 / 17
    assert tab.view["setup"].items() >= (typed | {"cycleTime": None}).items()
    tab.change("setup", setup=tab.view["setup"])
    assert tab.view["undo"] is None


def test_hours_need_the_unit_of_the_times(tab):
    typed, table = {"demand": "60", "hours": "1", "layout": "u"}, "Task,Time\nA,4\n"
    with pytest.raises(InputError, match="choose the unit"):
        tab.begin(table, typed)
    board = tab.begin(table, typed | {"unit": "s"})
    assert (board["cycleTime"]["text"], board["unit"]) == ("60", "s")


@pytest.mark.parametrize("chance", ["95", "95%", "0.95", "0,95"])
def test_the_on_time_field_takes_a_chance_in_any_usual_form(tab, chance):
    tab.begin("Task,Time,SD\nA,4,1\n", AT_TEN | {"limits": {"spread": "SD", "on_time": chance}})
    assert tab.view["setup"]["limits"] == {"spread": "SD", "on_time": "95%"}


def test_the_on_time_field_says_why_100_will_not_do(tab):
    with pytest.raises(InputError, match=r"below 100%, not 100%: .* try 99\.9%"):
        tab.begin("Task,Time,SD\nA,4,1\n", AT_TEN | {"limits": {"spread": "SD", "on_time": "100"}})


def test_machines_and_stations_by_choice_reach_the_board_and_its_exports(tab):
    limits = {"machine_time": "Run", "max_parallel": "2"}
    table = "Task,Time (s),Run\nA,6,5\nB,6,\nC,6,\n"
    board = tab.begin(table, AT_TEN | {"limits": limits}, limits=limits)
    assert [finding["kind"] for finding in board["findings"]] == ["machine_time"]
    tab.change("setup", setup={"demand": "300", "hours": "1", "layout": "u", "limits": limits})
    document = json.loads(tab.export("json"))
    assert document["limits"] == {"machine_time": "Run", "max_parallel": 2}
    assert document["demand"] == {"demand": 300, "available": "1 h"}


def test_the_expected_output_follows_each_change_and_is_kept_for_scenarios(tab):
    def settled():
        while (pulse := tab.ask("pulse"))["forecasting"]:
            time.sleep(0.05)
        return pulse["output"]["text"], {n: o["text"] for n, o in pulse["scenarioOutputs"].items()}

    tab.begin("Task,Time\nA,10\nB,10\n")
    tab.change("keep", name="two")
    assert settled() == ("100%", {"two": "100%"})
    tab.change("move", tasks=["B"], stage=1, side="front")
    assert (tab.view["output"], tab.view["forecasting"]) == (None, True)
    assert settled() == ("50%", {"two": "100%"})
    tab.change("undo")
    assert (tab.view["output"]["text"], tab.view["forecasting"]) == ("100%", False)


def test_an_update_follows_a_table_that_has_grown_out_of_its_range(tab):
    sheet = "Study,,,\n,Op,Secs,Other\n,A,4,1\n,B,5,2\n"
    tab.begin(sheet, plan={"range": "B2:D4", "id_column": 1, "time_column": 2})
    upload = tab.post("upload?name=new.csv", content=f"{sheet},C,6,3\n").json()
    form = upload | tab.ask("replan", **upload)
    differences = tab.ask("differences", **form)
    assert differences["items"] == [{"kind": "added", "text": "New task C"}]
    tab.change("keep", name="meanwhile")
    with pytest.raises(InputError, match="changed meanwhile"):
        tab.ask("update", **form, revision=differences["revision"])


def test_a_damaged_project_file_opens_nothing(tab):
    tab.begin()
    before, whole = tab.ask("home")["saved"], tab.export("project")
    upload = tab.post("upload?name=lamp.ushape", content=whole[:-40]).json()
    with pytest.raises(InputError, match="is cut off"):
        tab.ask("open", **upload)
    assert tab.ask("home")["saved"] == before


@pytest.mark.parametrize("question", ["rename", "delete"])
def test_a_project_is_named_by_no_path(tab, question):
    with pytest.raises(InputError, match="no such autosave"):
        tab.ask(question, project="../lamp", name="x")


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
    assert tab.ask("view")["revision"] == tab.view["revision"]


def test_a_what_if_is_checked_against_its_own_task_table(tab, run, write):
    limits = {"max_kinds": {"Tool": 1}, "crossing": "0.5"}
    tab.begin(setup={"cycleTime": "31/3", "layout": "u", "limits": limits}, current="Station")
    tab.change("paste", row=3, column=0, text="=D\t\t0.25\tC\tsaw")
    tasks = write(tab.export("tasks"), "tasks.xlsx")
    draft = write(tab.export("json"), "draft.json")
    assert run("check", tasks, draft, "--json").json["violations"] == ["task =D is in no stage"]
    with pytest.raises(InputError, match="repair this one first"):
        tab.export("workbook")
    assert "=D is in no stage" in tab.export("report").decode()

    tab.change("move", tasks=["=D"], stage=1, side="back")
    for name, kind in ("line.json", "json"), ("line.xlsx", "workbook"):
        checked = run("check", tasks, write(tab.export(kind), name), "--json").json
        assert (checked["stations"], checked["cycle_time_exact"]) == (3, "31/3")
        assert checked["limits"] == {"max_kinds": {"Tool": 1}, "crossing": 0.5}
    assert json.loads(tab.export("json"))["status"] == "feasible"


def test_the_task_table_keeps_standard_times_and_categories(tab, write):
    plan = {"time_mean": [2, 3], "allowance": "10", "category": "Kind"}
    tab.begin("Task,Mon,Tue,Kind\nA,4,6,value\nB,1,3,waste\n", plan=plan)
    graph = ushape.read(
        write(tab.export("tasks"), "t.xlsx"), time_column="Time", category="Category"
    )
    assert (graph.nodes["A"]["time"], list(graph.nodes["B"]["time_parts"])) == (5.5, ["waste"])
