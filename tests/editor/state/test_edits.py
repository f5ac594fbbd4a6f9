"""Edits do what they say, and refuse only what makes no sense."""

from dataclasses import replace

import pytest

from tests.support.networks import chain, network
from ushape import InputError, read
from ushape.editor.state import edits
from ushape.projects.line import Place, Proof


@pytest.mark.parametrize(
    ("task", "place", "stages"),
    [
        ("1", Place(2, "back"), ["2", "3|1", "4"]),
        ("3", Place(1, "front"), ["1 2 3", "4"]),
        ("3", Place(3, "front"), ["1 2", "4 3"]),
        ("3", Place(2, "back"), ["1 2", "|3", "4"]),
        ("2", Place(2, "front", new=True), ["1", "2", "3", "4"]),
        ("3", Place(1, "front", new=True), ["3", "1 2", "4"]),
        ("3", Place(4, "back", new=True), ["1 2", "4", "|3"]),
    ],
)
def test_a_move_opens_and_closes_stages(line_of, task, place, stages):
    graph = network([1, 1, 1, 1])
    moved = edits.moved(line_of(graph, "1 2", "3", "4"), [task], place)
    assert moved.stages == line_of(graph, *stages).stages


def test_several_tasks_move_as_one_and_close_every_stage_that_they_empty(line_of):
    graph = network([1, 1, 1, 1])
    moved = edits.moved(line_of(graph, "1", "2 3", "4"), "143", Place(2, "back", new=True))
    assert moved.stages == line_of(graph, "|1 4 3", "2").stages


def test_a_group_joins_the_labels_that_are_there_and_is_lifted_alone(line_of):
    line = line_of(network([1, 1, 1], apart={1: "group 1", 2: "group 1"}), "1 3", "2")
    grouped = edits.grouped(line, ["1", "3"], "apart")
    assert grouped.brief.graph.nodes["1"]["apart"] == "group 1;group 2"
    assert [violation.kind for violation in grouped.violations] == ["apart"]
    lifted = edits.ungrouped(grouped, "apart", "group 2")
    assert lifted.brief.problem.network.rules == line.brief.problem.network.rules


def test_a_limit_keeps_its_column_when_the_last_task_with_a_value_goes(line_of):
    line = line_of(network([1, 1], Tool={2: "saw"}), "1 2", max_kinds={"Tool": 1})
    assert not edits.without_tasks(line, ["2"]).violations


def test_an_emptied_stage_stays_if_a_later_task_is_fixed_to_its_number(line_of):
    graph = network([1, 1, 1], fixed_stage={3: 3})
    moved = edits.moved(line_of(graph, "1", "2", "3"), ["2"], Place(1, "front"))
    assert moved.stages == line_of(graph, "1 2", "", "3").stages
    assert [v.kind for v in edits.closed(moved, 2).violations] == ["fixed_stage"]


def test_a_move_that_breaks_things_is_made(line_of):
    moved = edits.moved(line_of(chain(6, 6, 6), "1", "2", "3"), ["3"], Place(1, "front"))
    assert [violation.kind for violation in moved.violations] == ["cycle_time", "precedence"]


def test_removing_a_task_keeps_the_order_around_it(line_of):
    before = line_of(chain(6, 6, 6), "1", "2", "3", pins="2 3")
    after = edits.without_tasks(before, ["2"])
    assert (list(after.brief.graph.edges), after.pins, after.stations) == ([("1", "3")], {"3"}, 2)
    assert len(before.brief.graph) == 3


def test_the_first_arc_ends_the_warning_that_there_is_none(line_of, write):
    line = line_of(read(write("Task,Time\nA,1\nB,2\n")), "A B")
    assert len(line.brief.problem.network.warnings) == 1
    assert not edits.linked(line, "A", "B").brief.problem.network.warnings


def test_a_proof_does_not_outlive_its_question(line_of):
    line = replace(line_of(chain(7, 4, 3, 6), "1", "2 3", "4"), proof=Proof(3))
    assert edits.moved(line, ["3"], Place(3, "front")).bound == 3
    assert edits.unlinked(line, "1", "2").bound == 2


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda line: edits.moved(line, ["9"], Place(1, "front")), "no task 9"),
        (lambda line: edits.moved(line, ["1"], Place(2, "front")), "no stage 2"),
        (lambda line: edits.moved(line, ["1"], Place(0, "front", True)), "no stage 0"),
        (lambda line: edits.pinned(line, ["2"], True), "task 2 is in no stage"),
        (lambda line: edits.moved(line, [], Place(1, "front")), "no task is selected"),
        (lambda line: edits.linked(line, "2", "1"), "has a cycle: 1 -> 2 -> 1"),
        (lambda line: edits.linked(line, "1", "1"), "has a cycle: 1 -> 1"),
        (lambda line: edits.linked(line, "x", "1"), "no task x"),
        (lambda line: edits.unlinked(line, "2", "1"), "no arc from 2 to 1"),
        (lambda line: edits.grouped(line, ["1", "1"], "apart"), "two tasks or more"),
        (lambda line: edits.without_tasks(line, ["1", "2"]), "at least one task"),
    ],
)
def test_nonsense_is_refused(line_of, edit, words):
    with pytest.raises(InputError, match=words):
        edit(line_of(chain(1, 1), "1"))
