"""The columns of limits and of today's line, and what `info` says of them."""

import json
import shlex
from decimal import Decimal
from fractions import Fraction

import pytest

import ushape
from tests.support.formats import as_xlsx
from ushape.model.limits import Limits
from ushape.model.network import Network
from ushape.reading.files.content import Content
from ushape.reading.plan import ReadingPlan
from ushape.reading.preview import preview

MIX = {"A": 2, "B": 1}
ALB = "<number of tasks>\n3\n<task times>\n{}\n<precedence relations>\n1,2\n<end>"


def column(graph, name):
    return [value for _, value in graph.nodes(data=name)]


@pytest.mark.parametrize(
    "content",
    [
        "Task,A,B,Predecessors\nA,4,-,\nB,5,6.5,A\nC,,2,B",
        "Task;a;b;Predecessors\nA;4;–;\nB;5;6,5;A\nC;n/a;2;B\nTotal;9;8,5;",
        "Task,Time,,Predecessors\n,A,B,\nA,4,0,\nB,5,6.5,A\nC,0,2,B",
        "Task,Time per model,\n,A,B\nx,4,\ny,5,6.5\nz,,2\nAll,9,8.5",
        "Task,x,y,z\nA,4,5,-\nB,-,6.5,2\nPredecessors,,x,y",
        "Task Description A B Predecessors\n1 Fit the arm 4 - -\n2 Glue 5 6.5 1\n3 Pack - 2 2",
        "Task,Time,A,B\n1,2.7,4,\n2,5.5,5,6.5\n3,0.7,,2",
        "Task,A (s),B (min)\n1,4,\n2,5,6.5 s\n3,,2 s",
        as_xlsx(Cover=[["Week", 12]], Mix=[["Task", "A", "B"], [1, 4], [2, 5, 6.5], [3, None, 2]]),
        '[{"id":1,"A":4},{"id":2,"A":5,"B":6.5},{"id":3,"A":null,"B":2}]',
        '[{"id":1,"times":{"A":4}},{"id":2,"times":{"A":5,"B":6.5}},{"id":3,"times":{"B":2}}]',
    ],
    ids=lambda content: str(content)[:24],
)
def test_models(write, content):
    graph = ushape.read(write(content), models=MIX)
    assert (column(graph, "A"), column(graph, "B")) == ([4, 5, 0], [0, Decimal("6.5"), 2])
    assert Network.of(graph, Limits.of({"models": MIX})).time(1) == Fraction(11, 2)


@pytest.mark.parametrize("lines", ["1 4 600\n2 5 300\n3 0 200", "1,4,600\n2,5,300\n3,0,200"])
def test_several_times_in_an_alb_file(write, lines):
    path = write(ALB.format(lines))
    with pytest.raises(ushape.InputError, match=r"(?s)2 times\n.* --model 2=1.* --time-column 2"):
        ushape.read(path)
    assert column(ushape.read(path, time_column=2), "time") == [600, 300, 200]
    assert column(ushape.read(path, time_column=2, spread="1"), "1") == [4, 5, 0]
    assert column(ushape.read(path, models=["1", "2"]), "2") == [600, 300, 200]
    with pytest.raises(ushape.InputError, match="'3' is not among the times"):
        ushape.read(path, time_column=3)


def test_deviations_take_the_unit_and_the_decimal_mark_of_the_times(write):
    path = write('Task,Time (min),SD (s),sigma\nA,"1,5",±30,"1,250"\nB,2,-,')
    graph = ushape.read(path, spread="SD")
    assert (column(graph, "SD"), graph.graph["unit"]) == ([Decimal("0.5"), 0], "min")
    assert column(ushape.read(path, spread="sigma"), "sigma") == [Decimal("1.25"), 0]


def test_machines_and_the_cap_on_parallel_stations(write):
    text = "Task,Time (s),Machine time (min),Machines,Max parallel\nA,9,1.5,{},{}\nB,5,,,"
    options = {"machine_time": "Machine time", "machines": "Machines"}
    graph = ushape.read(write(text.format(2, "1.0")), **options)
    assert graph.nodes["A"] == {"time": 9, "Machine time": 90, "Machines": 2, "max_parallel": 1}
    assert graph.nodes["B"] == {"time": 5, "Machine time": 0, "Machines": ""}
    with pytest.raises(ushape.InputError, match=r"row 2: .*'2\.5', which is not a whole number"):
        ushape.read(write(text.format(2.5, 1)), **options)
    with pytest.raises(ushape.InputError, match=r"row 2: .*max_parallel"):
        ushape.read(write(text.format(2, 0)), **options)


def test_a_named_column_is_never_the_time_or_the_predecessors(write):
    path = write('No,Basic,Lifts,Cell,Kind\n1,9.5,0,OP10,\n2,7,1,,1\n3,8,2,2.0,"1; 2"')
    graph = ushape.read(path, max_sum={"Lifts": 3}, max_kinds="kind", current="Cell")
    assert not graph.edges
    assert graph.nodes["3"] == {"time": 8, "Lifts": 2, "kind": "1; 2", "Cell": "2"}
    assert column(graph, "Cell") == ["OP10", "", "2"]


def test_a_chosen_name_in_the_first_column_does_not_turn_the_table(write):
    path = write("Station,Task,A,B\nOP10,x,1,2\nOP20,y,3,4")
    assert list(ushape.read(path, models=MIX, current="Station")) == ["x", "y"]


def test_other_columns_are_kept_under_their_headers(write):
    graph = ushape.read(write("Task,Time,Strain,Tool,Mixed\nA,1,0.1,press,1\nB,2,-,,x"))
    assert dict(graph.nodes(data=True)) == {
        "A": {"time": 1, "Strain": Decimal("0.1"), "Tool": "press", "Mixed": "1"},
        "B": {"time": 2, "Mixed": "x"},
    }


@pytest.mark.parametrize(
    ("cell", "options", "words"),
    [
        ("-2", "--spread X", "row 3: in 'X', task B has a negative deviation, -2"),
        ("high", "--max-sum X=3", "row 3: in 'X', task B has the value 'high', which is not a"),
        ("-1", "--model X=1 --model Time=1", "row 3: in 'X', task B has a negative time"),
        ("soon", "--model X=1", "row 3: in 'X', task B has the time 'soon'"),
        ("#REF!", "--max-kinds X=1", "row 3: in 'X', task B has '#REF!'"),
        ("1", "--spread sd", "--spread 'sd' is not a column; there are 'Task', 'Time' and 'X'"),
        ("1", "--model A=1 --model B=1", "--model 'A' is not a column"),
        ("1", "--model X=1 --model x=1", "'X' is chosen twice"),
    ],
)
def test_bad_values_exit_2_with_the_place_and_the_cause(run, write, cell, options, words):
    ran = run("info", write(f"Task,Time,X\nA,1,1\nB,2,{cell}\nC,3,1"), *shlex.split(options))
    assert ran.status == 2
    assert "tasks.csv" in ran.err and words in ran.err


@pytest.mark.parametrize(
    ("cells", "words"),
    [(("OP10", '"OP10, OP20"'), "row 3: .* several"), (("", "-"), "no task has")],
)
def test_bad_stations(write, cells, words):
    with pytest.raises(ushape.InputError, match=words):
        ushape.read(write("Task,Time,Now\nA,1,{}\nB,2,{}".format(*cells)), current="Now")


def test_info_points_out_columns_and_switches_nothing_on(run, write):
    path = write(
        "Task,Time,Deluxe,Std dev,Time variance,Machine type,REBA score,Station,Part no,Price,"
        "Note\nA,10,12,1,1,press,4,OP10,4711,0.2,check\nB,20,-,2,4,drill,7,OP20,4712,0.1,"
    )
    ran = run("info", path, "--json")
    assert ran.json["total_time"] == 30
    assert [(hint["kind"], *hint["columns"]) for hint in ran.json["hints"]] == [
        ("models", "Time", "Deluxe"),
        ("spread", "Std dev"),
        ("variance", "Time variance"),
        ("max_kinds", "Machine type"),
        ("max_sum", "REBA score"),
        ("current", "Station"),
    ]
    assert '--spread "Std dev"' in run("info", path).out
    assert "not deviations" in run("info", path).out
    assert "square roots" in run("info", path, "--spread", "Time variance").err


def test_info_on_models_alone(run, write):
    path = write("Task,A,B,Machine,Predecessors\n1,4,-,press,\n2,5,8,drill,1")
    refused = run("info", path)
    assert refused.status == 2
    assert "--model A=1 --model B=1" in refused.err and "--max-kinds" not in refused.err
    ran = run("info", path, "--model", "A=3", "--model", "B=1", "--available", 40, "--json")
    assert (ran.json["total_time"], ran.json["cycle_time"]) == (8.75, 10)


@pytest.mark.parametrize("name", ["stool.csv", "stool.xlsx"])
def test_the_template_shows_every_kind_of_column(run, tmp_path, name):
    run("template", tmp_path / name)
    plain = run("info", tmp_path / name, "--json").json
    kinds = [hint["kind"] for hint in plain["hints"]]
    assert kinds == ["models", "spread", "max_kinds", "max_sum", "current"]
    mixed = run("info", tmp_path / name, "--model", "Model A=1", "--model", "Model B=1", "--json")
    assert mixed.json["total_time"] == plain["total_time"]


def test_a_preview_shows_the_table_that_it_refuses():
    content = Content(
        "up.xlsx", as_xlsx(Cover=[["Hi"]], S=[["Task", "A", "B"], ["x", 1, 2.5], ["y", 2, 3]])
    )
    seen = preview(content)
    assert (seen.sheets, seen.sheet, seen.grid[1:]) == (
        ["Cover", "S"],
        "S",
        [["x", "1", "2.5"], ["y", "2", "3"]],
    )
    assert (seen.roles, seen.graph) == (["id", None, None], None)
    assert "--time-column" in seen.error
    assert preview(content, ReadingPlan(time_column=3)).roles == ["id", None, "time"]


def test_a_preview_opens_no_path(write):
    tasks, arcs = Content("up.csv", b"Task,Time\nA,1\nB,2"), write(json.dumps([["A", "B"]]))
    assert "no sheet" in preview(tasks, ReadingPlan(arcs=str(arcs))).error
    assert list(preview(tasks, arcs=Content.of(arcs)).graph.edges) == [("A", "B")]
