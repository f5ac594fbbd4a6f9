"""What is stored with a balance comes back exactly."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

import ushape
from tests.support.networks import chain
from tests.support.results import result_of
from ushape import report
from ushape.model.limits import Limits
from ushape.model.moves import CurrentLine
from ushape.model.network import Network
from ushape.model.problem import Problem
from ushape.reading.balance.files import from_content, read_balance
from ushape.reading.balance.stated import StatedBalance
from ushape.reading.files.content import Content

FROZEN = Path(__file__).parents[2] / "frozen"
FROZEN_LIMITS = {
    "models": {"Basic": 2, 'De luxe, "L"': Fraction(1, 3)},
    "peak": 1.25,
    "spread": "sd",
    "on_time": 0.95,
    "crossing": Fraction(2, 3),
    "max_sum": {"strain": 3.5},
    "max_kinds": {"machine": 2},
}


def stated(text):
    return from_content(Content("b.csv", text.encode()))


@pytest.mark.parametrize("extension", ["json", "csv", "xlsx"])
@pytest.mark.parametrize("column", ["sd", "1/3", '=a; "b",\tc', "溶接\u200b", " x\n", "_x000D_"])
def test_limits_survive_every_export(tmp_path, extension, column):
    graph = chain(4, 9, 5, **{column: {1: 1, 2: 1}})
    limits = {
        "models": {column: Fraction(1, 3), "time": 2},
        "spread": column,
        "crossing": Fraction(1, 7),
        "max_sum": {column: Fraction("1.00000000000000000001")},
    }
    path = tmp_path / f"b.{extension}"
    report.save(result_of(graph, 10, ["1 | 3", "2"], **limits), path)
    assert read_balance(str(path)).limits == Limits.of(limits)


def test_a_table_without_limits_has_no_column_for_them(tmp_path):
    report.save(ushape.hup(chain(4), 10), tmp_path / "b.csv")
    assert "limits" not in (tmp_path / "b.csv").read_text()
    assert not read_balance(str(tmp_path / "b.csv")).limits


@pytest.mark.parametrize(
    "name", ["limits.json", "limits.csv", "limits.xlsx", "moves.json", "moves.xlsx"]
)
def test_frozen_balances_open_whole(name):
    balance = read_balance(str(FROZEN / name))
    assert balance.limits == Limits.of(FROZEN_LIMITS)
    assert (balance.cycle_time, balance.layout) == (Fraction(31, 3), "u")
    assert sorted(entry[1:] for entry in balance.entries) == [
        (1, "back"),
        (1, "front"),
        (2, "front"),
        (2, "front"),
        (3, "front"),
    ]


@pytest.mark.parametrize(
    ("limits", "words"),
    [
        ([1], "they look like"),
        ({"speed": 1}, "no limit 'speed'"),
        ({"crossing": "soon"}, "the crossing time is 'soon', which is not a number"),
        ({"crossing": -1}, "negative"),
        ({"peak": 2}, "needs models"),
        ({"models": {"A": [1]}}, "not a number"),
        ({"spread": {"A": 1}}, "name of a column"),
    ],
)
def test_bad_limits_are_named_with_their_place(limits, words):
    with pytest.raises(ushape.InputError, match=f"b.csv: .*{words}"):
        stated(json.dumps({"stages": [], "limits": limits}))
    with pytest.raises(ushape.InputError, match=f"b.csv row 2: .*{words}"):
        stated('task,stage,limits\nA,1,"{}"'.format(json.dumps(limits).replace('"', '""')))


def test_rows_must_agree_on_the_limits():
    rows = [f'{task},1,"{{""crossing"": {task}}}"' for task in (1, 2)]
    with pytest.raises(ushape.InputError, match="row 3: the cell of limits differs"):
        stated("\n".join(["task,stage,limits", *rows]))


def test_a_certificate_is_kept():
    assert stated('{"stages": [], "certificate": {"a": [1]}}').certificate == {"a": [1]}


def test_todays_line_may_have_named_stages_and_tasks_that_are_gone():
    balance = stated("task,stage,side\n1.0,OP100,back\n'=x,OP20,\n2,op20,\n3,,")
    assert balance.current_line(Network.of(chain(4, 9, 6))) == CurrentLine(
        ("OP20", "OP100"), {"1": 1, "=x": 0, "2": 0}, {"1": "back"}
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("task,stage\n1,1\n1,2", "task 1 is in stages 1 and 2"),
        ("task,stage\n1,#REF!\n2,#REF!", "row 2: the stage is '#REF!', which is a formula's error"),
        ("task,stage\nX,1", "none of the tasks"),
        ("task,stage\n1,1\n2,l", "row 3: the stage is 'l'"),
        ('task,stage\n1,"A, B"', "row 2 has several stations"),
    ],
)
def test_a_doubtful_line_is_refused(text, words):
    with pytest.raises(ushape.InputError, match=f"b.csv.*{words}"):
        stated(text).current_line(Network.of(chain(4, 9, 6)))


def test_the_legs_of_a_station_column_are_worked_out():
    line = CurrentLine.of_labels({"1": "OP10", "2": "OP20", "3": "OP10"})
    problem = Problem.of(Network.of(chain(4, 9, 6)), 10)
    assert StatedBalance.of_current(line).check(problem) == ([([0], [2]), ([1], [])], [])
