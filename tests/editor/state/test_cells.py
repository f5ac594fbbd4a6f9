"""What typing, pasting and adding a column do to the tasks."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from tests.support.networks import (
    add_random_limits,
    add_random_machines,
    add_random_rules,
    chain,
    network,
    random_network,
)
from ushape import InputError
from ushape.editor.state.cells import Cell, inserted, written
from ushape.editor.state.columns import columns_of, offers, with_column, without_column
from ushape.editor.state.pasting import pasted
from ushape.editor.views.tasks import tasks_view
from ushape.projects.line import Proof


@pytest.fixture
def line(line_of):
    graph = chain(4, 5, 6)
    graph.graph["unit"] = "s"
    return line_of(graph, "1 2", "3", pins="2")


def headers(line):
    return [column.header for column in columns_of(line.brief)][:-1]


def rows(line):
    return ["|".join(task["cells"][:-1]) for task in tasks_view(line.brief)["tasks"]]


def typed(line, row, header, text):
    return written(line, [Cell(row, headers(line).index(header), text)])


@pytest.mark.parametrize(
    ("text", "time"), [("7,5", "15/2"), (" 1/3 ", "1/3"), ("2 min", "120"), ("", "0")]
)
def test_a_time_is_read_exactly(line, text, time):
    assert typed(line, 0, "Time (s)", text).brief.problem.network.time(0) == Fraction(time)


def test_a_new_row_gets_the_next_id_and_is_in_no_stage(line):
    line = typed(typed(line, 3, "Description", "Pack"), 3, "Predecessors", "1;3")
    assert rows(line)[3] == "4|Pack|0|1, 3"
    assert [violation.text for violation in line.violations] == ["task 4 is in no stage"]
    assert [row[0] for row in rows(inserted(line, 1))] == list("15234")


def test_a_renamed_task_keeps_its_row_its_arcs_its_stage_its_pin_and_its_home(line):
    line = replace(line, today=line.as_current())
    swapped = written(line, [Cell(1, 0, "3"), Cell(2, 0, "2")])
    assert rows(swapped) == ["1||4|", "3||5|1", "2||6|3"]
    assert (swapped.plan, swapped.pins, swapped.moves.count) == (line.plan, {"3"}, 0)


def test_a_proof_outlives_new_words_and_nothing_else(line):
    line = replace(with_column(line, "together", ""), proof=Proof(3))
    edits = [(0, "Description"), (3, "Description"), (0, "Time (s)"), (0, "together")]
    assert [typed(line, *cell, "1").proof.stations for cell in edits] == [3, 0, 0, 0]


def test_another_time_is_no_longer_the_one_that_was_studied(line_of):
    study = {"method": "mean", "cells": {"a": 4}}
    line = line_of(network([4], time_study={1: study}), "1")
    assert headers(line) == ["Task", "Description", "Time", "Predecessors"]
    assert typed(line, 0, "Time", "4").brief.problem.network.study.times
    assert not typed(line, 0, "Time", "5").brief.problem.network.study.times


def test_a_pasted_block_may_name_tasks_that_come_later_in_it(line):
    block = 'B\t"Fit the\nlid"\t3\tA\r\nA\tWash\t1,5\t2\r\n\r\n'
    assert rows(pasted(line, 2, 0, block)) == [
        "1||4|",
        "2||5|1",
        "B|Fit the\nlid|3|A",
        "A|Wash|1.5|2",
    ]


def test_pasting_the_whole_grid_over_itself_changes_no_problem(line_of):
    rng = random.Random(0)
    for _ in range(40):
        graph = random_network(rng, rng.randint(2, 7), 10)
        add_random_rules(rng, graph)
        limits = add_random_limits(rng, graph, 10) | add_random_machines(rng, graph, 10)
        line = line_of(graph, " ".join(graph), **limits)
        again = pasted(line, 0, 0, "\n".join(rows(line)).replace("|", "\t"))
        before, after = line.brief.problem.network, again.brief.problem.network
        for part in ("ids", "ticks", "rules", "quantities", "machines", "descendants"):
            assert getattr(after, part) == getattr(before, part)


def test_pasted_headers_choose_the_columns_and_give_the_unit(line):
    block = "Zeit (min)\tTool\tNr\tVorgänger\tTask\tApart\n0,5\tsaw\t9\t3\tCut\thot\n"
    line = pasted(line, 3, 1, block)
    assert headers(line)[4:] == ["Tool", "apart"]
    assert rows(line)[3] == "9|Cut|30|3|saw|hot"


@pytest.mark.parametrize("offer", offers(), ids=lambda offer: offer.kind)
def test_every_kind_of_column_can_be_added_and_typed_in(line, offer):
    if offer.kind == "machines":
        line = with_column(line, "machine_time", "Machine")
    line = with_column(line, offer.kind, "New", "2")
    text = "back" if offer.kind == "fixed_side" else "2"
    line = typed(line, 1, headers(line)[-1], text)
    assert rows(line)[1].endswith(f"|{text}")
    assert (offer.kind in line.brief.limits.options()) != columns_of(line.brief)[-2].removable


def test_columns_keep_their_order_whichever_cell_is_filled_first(line_of):
    line = line_of(network([1, 1, 1], First={2: "a"}, Second={3: "b"}), "1 2 3")
    assert headers(typed(line, 0, "Second", "c"))[4:] == ["First", "Second"]


def test_a_limit_takes_a_column_that_was_typed_as_notes(line):
    line = pasted(with_column(line, "plain", "Strain"), 0, 4, "2\n1.5\n")
    limited = with_column(line, "max_sum", "Strain", "3")
    assert [violation.text for violation in limited.violations] == [
        "stage 1 has Strain 3.5; the limit is 3"
    ]
    assert len(headers(without_column(line, columns_of(line.brief)[4]))) == 4
    with pytest.raises(InputError, match="is needed"):
        without_column(limited, columns_of(limited.brief)[4])


def test_with_models_the_time_is_their_mean(line):
    line = with_column(with_column(line, "models", "Basic", "1"), "models", "Plus", "3")
    assert rows(typed(line, 0, "Plus", "8"))[0] == "1||7||4|8"
    with pytest.raises(InputError, match="follows from other columns"):
        typed(line, 0, "Time (s)", "1")


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda line: typed(line, 0, "Time (s)", "soon"), "time of task 1 is 'soon', which is not"),
        (lambda line: typed(line, 0, "Time (s)", "-1"), "the time of task 1 is negative"),
        (lambda line: typed(line, 0, "Time (s)", "1:30"), "not a number$"),
        (lambda line: typed(line, 0, "Time (s)", "1x"), "not a number$"),
        (lambda line: typed(line, 0, "Time (s)", "1,200"), "can mean two numbers"),
        (lambda line: typed(line, 0, "Predecessors", "3"), "cycle: 1 -> 2 -> 3 -> 1"),
        (lambda line: typed(line, 0, "Predecessors", "2, 9"), "predecessor '9', which is not"),
        (lambda line: typed(line, 3, "Task", " 2 "), "there is a task '2' already"),
        (lambda line: typed(line, 3, "Task", "x" * 101), "more than 100 characters"),
        (lambda line: typed(line, 10**9, "Task", "x"), "there is no cell"),
        (lambda line: pasted(line, 0, 2, "1\t\tmore"), "wider than the 2 columns"),
        (lambda line: pasted(line, 0, 0, "Task\tTime\nA\t1\tx"), "column 3 .* has no header"),
        (lambda line: pasted(line, 0, 0, "Task\tTime\tX\tX\nA\t1"), "two columns 'X'"),
        (lambda line: with_column(line, "plain", "time"), "meaning of its own"),
        (lambda line: with_column(line, "max_sum", "Strain", ""), "not a number"),
        (
            lambda line: typed(with_column(line, "fixed_side", ""), 0, "fixed_side", "up"),
            "front or",
        ),
    ],
)
def test_what_cannot_be_meant_is_refused(line, edit, words):
    with pytest.raises(InputError, match=words):
        edit(line)
