"""A newer spreadsheet changes what it has changed, and nothing else."""

import random
from dataclasses import replace

import networkx as nx
import pytest

from tests.projects.conftest import LAMP
from ushape import InputError
from ushape.model.limits import NO_LIMITS
from ushape.model.moves import CurrentLine
from ushape.projects.line import Brief, Desk, Legs, Line, Proof, Source
from ushape.projects.update import updated_desk


def kinds(update):
    return [(one.kind, one.task, one.other) for one in update.differences]


def edited(desk, change):
    graph = desk.line.brief.graph.copy()
    change(graph)
    return replace(desk, line=replace(desk.line, brief=replace(desk.line.brief, graph=graph)))


def test_the_same_sheet_changes_nothing(desk, source_of):
    update = updated_desk(desk, source_of())
    assert (update.differences, update.desk.line.proof) == ([], Proof(3))


def test_balance_pins_today_and_scenarios_are_kept(desk, source_of):
    update = updated_desk(
        desk, source_of((",9,A", ",8,A"), ("D,Pack,3,C", "E,Test,2,C,\nD,Pack,3,E"))
    )
    assert kinds(update) == [
        ("changed", "B", "time"),
        ("added", "E", ""),
        ("linked", "C", "E"),
        ("linked", "E", "D"),
        ("unlinked", "C", "D"),
    ]
    for line in update.desk.line, update.desk.scenarios["faster"]:
        assert (line.stages, line.pins, line.today) == (desk.line.stages, {"C"}, desk.line.today)
        assert [violation.text for violation in line.violations] == ["task E is in no stage"]
        assert (line.brief.graph.nodes["B"]["time"], line.proof) == (8, Proof())
    assert update.desk.scenarios["faster"].brief.cycle_time == 9


def test_a_removed_task_takes_its_pin_and_its_empty_stage_along(desk, source_of):
    source = source_of(("C,Füße anschrauben,5.5,B,drill\n", ""), ("3,C", "3,B"))
    line = updated_desk(desk, source).desk.line
    assert (line.stages, line.pins, line.moves.gone) == (desk.line.stages[:2], set(), ("C",))


def test_what_was_typed_and_drawn_stays_unless_the_sheet_changes_that_cell(desk, source_of):
    def change(graph):
        graph.nodes["A"].update(time=1, together="x")
        graph.nodes["B"]["time"] = 2
        graph.add_node("X", time=7)
        graph.add_edges_from([("A", "D"), ("X", "B")])
        graph.remove_edge("B", "C")

    update = updated_desk(edited(desk, change), source_of((",9,A", ",8,A")))
    graph = update.desk.line.brief.graph
    assert [one[2:] for one in update.differences] == [("time", 2, 8)]
    assert dict(graph.nodes(data="time")) == {"A": 1, "B": 8, "C": 5.5, "D": 3, "X": 7}
    assert (graph.nodes["A"]["together"], sorted(map("".join, graph.edges))) == (
        "x",
        ["AB", "AD", "CD", "XB"],
    )


def test_a_drawn_arc_gives_way_where_the_sheet_now_says_the_opposite(desk, source_of):
    drawn = edited(desk, lambda graph: graph.add_edge("A", "D"))
    update = updated_desk(drawn, source_of(("4,,hand", "4,D,hand"), ("3,C", "3,")))
    assert ("unlinked", "A", "D") in kinds(update)


def test_tasks_follow_their_descriptions_when_the_rows_are_renumbered(source_of):
    def numbered(*descriptions):
        rows = (f"{number},{text},{len(text)}" for number, text in enumerate(descriptions, 1))
        return source_of(text="\n".join(["Task,Description,Time", *rows]))

    old = numbered("Place", "Screw", "Screw", "Wipe", "Pack")
    stages = tuple(Legs((task,)) for task in "12345")
    line = Line(Brief(old.graph, 10), stages, frozenset("35"), source=old)
    line = replace(line, today=line.as_current())
    update = updated_desk(Desk(line), numbered("Unpack", "Place", "Screw", "Screw", "Pack"))
    new = update.desk.line
    assert ([legs.front[0] for legs in new.stages], new.pins) == (list("2345"), {"4", "5"})
    assert [one[:2] for one in update.differences if one.kind != "renamed"] == [
        ("added", "1"),
        ("removed", "4"),
    ]
    assert new.moves.count == 0


def test_a_task_typed_here_is_not_taken_for_a_new_row_with_its_id(desk, source_of):
    typed = edited(desk, lambda graph: graph.add_node("E", time=1, description="Wipe"))
    update = updated_desk(typed, source_of(("3,C,hand\n", "3,C,hand\nE,Label,2,,\n")))
    graph = update.desk.line.brief.graph
    assert [graph.nodes[task]["description"] for task in ("E", "E'")] == ["Label", "Wipe"]


def test_arcs_from_a_second_file_stay(desk, source_of):
    line = replace(desk.line, source=replace(desk.line.source, plan={"arcs": "arcs.csv"}))
    bare = source_of((",A,", ",,"), (",B,", ",,"), (",C,", ",,"))
    assert updated_desk(Desk(line), bare).differences == []


def test_another_unit_is_refused(desk, source_of):
    with pytest.raises(InputError, match="sheet are in min, but those of this project are in s"):
        updated_desk(desk, source_of(("(s)", "(min)")))


def test_a_scenario_that_cannot_follow_is_named_and_left(desk, source_of):
    plain = replace(desk.line, brief=replace(desk.line.brief, limits=NO_LIMITS))
    without_tools = source_of((",Tool", ""), (",hand", ""), (",drill", ""))
    update = updated_desk(replace(desk, line=plain), without_tools)
    assert "Tool" in update.left["faster"]
    assert update.desk.scenarios["faster"] is desk.scenarios["faster"]


def test_todays_line_follows_its_column_unless_the_user_has_set_another(desk, source_of):
    def with_stations(*labels):
        rows = zip(LAMP.splitlines(), ["Station", *labels], strict=True)
        return replace(source_of(text="\n".join(map(",".join, rows))), current="Station")

    old, new = with_stations(*"1122"), with_stations(*"1223")
    line = Line(Brief(old.graph, 10), (), today=CurrentLine.of("Station", old.graph), source=old)
    assert updated_desk(Desk(line), new).desk.line.today.labels == ("1", "2", "3")
    own = replace(line, today=desk.line.as_current())
    assert updated_desk(Desk(own), new).desk.line.today == own.today


def test_drawn_arcs_end_the_warning_that_the_sheet_has_none(source_of):
    old, new = (source_of(text=f"Task,Time\nA,1\nB,{time}\n") for time in (2, 3))
    drawn = edited(Desk(Line(Brief(old.graph, 10), (), source=old)), lambda g: g.add_edge("A", "B"))
    assert new.graph.graph["warnings"]
    assert updated_desk(drawn, new).desk.line.brief.problem.network.warnings == ()


def test_a_task_whose_id_was_changed_here_still_follows_the_sheet(desk, source_of):
    graph = nx.relabel_nodes(desk.line.brief.graph, {"D": "last"})
    line = Line(replace(desk.line.brief, graph=graph), (Legs(("last",)),), source=desk.line.source)
    line = updated_desk(Desk(line), source_of(("Pack,3", "Pack,2"))).desk.line
    assert (line.stages, line.brief.graph.nodes["D"]["time"]) == ((Legs(("D",)),), 2)


def test_without_edits_here_the_tasks_become_just_those_of_the_sheet():
    def sheet():
        graph, tasks = nx.DiGraph(), rng.sample("1234567", rng.randint(1, 6))
        for place, task in enumerate(tasks):
            graph.add_node(task, time=rng.randint(1, 3), description=rng.choice(["", *"abcde"]))
            graph.add_edges_from((before, task) for before in tasks[:place] if rng.random() < 0.3)
        return Source(graph)

    rng = random.Random(24)
    for _ in range(400):
        old, new = sheet(), sheet()
        stages = tuple(Legs((task,)) for task in old.graph)
        line = Line(Brief(old.graph, 10), stages, frozenset(old.graph), source=old)
        line = updated_desk(Desk(line), new).desk.line
        assert dict(line.brief.graph.nodes) == dict(new.graph.nodes)
        assert set(line.brief.graph.edges) == set(new.graph.edges)
        assert len(line.stages) == len(line.places) == len(line.pins)
