"""What the text and the document say of a result."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import ushape
from tests.support.networks import chain, network
from tests.support.results import rebalanced, result_of
from ushape import report
from ushape.results.result import summary


def test_a_plain_result_says_no_more_than_it_must():
    result = result_of(chain(4, 9, 6), 10, ["1", "2", "3"], lower_bound=2)
    assert str(result).splitlines()[0] == "Stage  Stations  Load  Idle  Tasks"
    assert len(summary(result)) == 8
    document = result.to_dict()
    assert [document[key] for key in ("crossings", "unit", "warnings")] == [0, None, []]
    assert document["reason"] is None
    assert not document.keys() & {"limits", "moves", "certificate"}
    assert list(document["stages"][0]) == ["stations", "load", "front", "back"]


def test_doubts_and_the_unit_travel_with_the_result():
    graph = chain(4, 9, 6)
    graph.graph.update(unit="min", warnings=["row 5 <b> was skipped"])
    result = ushape.hup(graph, 10)
    document = result.to_dict()
    assert (document["unit"], document["warnings"]) == ("min", ["row 5 <b> was skipped"])
    assert "Cycle time   10 min" in str(result)
    assert "row 5 &lt;b&gt; was skipped" in result._repr_html_()


def test_a_proved_result_says_why_one_station_fewer_is_impossible():
    result = result_of(chain(4, 9, 6), 10, ["1 | 3", "2"], lower_bound=2)
    assert result.to_dict()["reason"] == "the work is 19 and 1 station holds 10"
    assert "no fewer stations will do: the work is 19 and" in str(result)
    shortest = replace(result, objective="cycle_time", lower_bound=10)
    assert "at 9, the work is 19 and 2 stations hold 18" in str(shortest)


@pytest.mark.parametrize(
    ("stages", "least", "words"),
    [
        (["1 | 3", "2"], None, "1 stage works on both legs; solving with --tidy looks for fewer"),
        (["1 | 3", "2"], 1, "1 stage works on both legs, proved the fewest"),
        (["1 | 3", "2"], 0, "1 stage works on both legs, not proved the fewest"),
        (["1", "2", "3"], 0, "no stage works on both legs"),
        (["1", "2", "3"], None, None),
    ],
)
def test_crossings_are_told_with_what_is_proved(stages, least, words):
    result = replace(result_of(chain(4, 9, 6), 10, stages), least_crossings=least)
    assert dict(summary(result)).get("Crossings") == words


@pytest.mark.parametrize(("straight", "words"), [(3, "so the U saves 1"), (2, "saves none")])
def test_what_the_u_saves(straight, words):
    result = result_of(chain(4, 9, 6), 10, ["1 | 3", "2"])
    assert words in str(replace(result, straight_stations=straight))


def test_limits_show_in_the_text():
    graph = chain(4, 9, 5, sd={1: 0.6, 3: 0.8}, tool={1: "saw", 2: "saw", 3: "drill"})
    result = result_of(graph, 12, ["1 | 3", "2"], spread="sd", crossing=2, max_kinds={"tool": 2})
    lines = [line.split() for line in str(result).splitlines()]
    assert lines[0] == ["Stage", "Stations", "Load", "Walk", "Idle", "On", "time", "Tasks"]
    assert lines[1] == ["1", "1", "9", "2", "1", "84.1%", "front", "1"]
    assert "tool, 3 in all: 2 × saw and 1 × drill" in str(result)
    assert [stage["chance"] for stage in result.to_dict()["stages"]] == [0.841345, 1]


def test_a_certificate_is_stored_as_it_is(tmp_path):
    certificate = {"weights": [10**30, 1], "note": "\n}"}
    result = replace(ushape.hup(chain(4), 10), certificate=certificate)
    report.save(result, tmp_path / "r.json")
    assert json.loads((tmp_path / "r.json").read_text()) == result.to_dict()
    assert result.to_dict()["certificate"] == certificate


def test_the_moves_of_the_design():
    result = result_of(chain(6, 6, 5, 5, 5, 5), 10, ["1", "2", "3 4", "5 6"], "straight")
    result = rebalanced(result, dict(zip("123456", [1, 1, 2, 2, 3, 3], strict=True)), 1)
    moves = result.to_dict()["moves"]
    assert (moves["count"], moves["lower_bound"]) == (1, 1)
    assert moves["tasks"] == [{"task": "2", "from": 1, "to": 2}]
    assert "1 task moves, proved the fewest for 4 stations" in str(result)


def test_stations_that_are_spent_to_save_moves_are_no_want_of_proof():
    result = result_of(chain(4, 5), 10, "12")
    text = str(rebalanced(result, {"1": 1, "2": 2}, 0, [(1, 1, 1), (2, 0, 0)]))
    assert "feasible (1 station would do, with more moves)" in text
    assert "Work order" not in text


def test_the_work_order_names_all_that_changes():
    graph = network([6, 6, 3, 2], description={2: "Fit the \x1b[31mlid", 4: "Label"})
    today = {"1": "OP10", "2": "OP10", "3": "OP30", "X": "OP20"}
    result = result_of(graph, 10, ["1", "| 2", "3 4"])
    text = str(rebalanced(result, today, 0, [(3, 1, 0), (4, 0, 0)]))
    assert "1 task moves, not proved the fewest for 3 stations" in text
    assert "3 stations with 1 move (not proved), or 4 with 0" in text
    assert [" ".join(line.split()) for line in text.splitlines()[-6:]] == [
        "Open stage 2 of the new line.",
        "Close stage OP20 of today's line.",
        "Action Task From today's stage To new stage",
        "move 2 Fit the \\x1b[31mlid OP10 2, back (opened)",
        "add 4 Label 3, front (today's OP30)",
        "remove X OP20",
    ]


def test_the_frozen_work_order_keeps_its_meaning():
    frozen = json.loads((Path(__file__).parents[1] / "frozen" / "moves.json").read_text())
    graph = ushape.read(Path(__file__).parents[1] / "frozen" / "tasks.csv")
    today = {"007": "OP10", "B": "OP20", "C": "OP10", "D": "OP30", "X": "OP40"}
    result = rebalanced(result_of(graph, 30, ["007 | E", "B C", "D"]), today, 0, [(5, 1, 0)])
    assert frozen["moves"].items() <= result.to_dict()["moves"].items()
