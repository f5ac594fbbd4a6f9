"""What the report says."""

import random
import re
from dataclasses import replace
from fractions import Fraction
from html import unescape

import pytest

import ushape
from tests.support.effort import cases
from tests.support.networks import chain, network
from tests.support.results import random_line, rebalanced, result_of
from ushape import report
from ushape.basics.demand import Demand
from ushape.model.balance import problem_of
from ushape.results.usage import usages_of
from ushape.writing import facts
from ushape.writing.page import html
from ushape.writing.page.sheets import Sheet


@pytest.fixture
def page(tmp_path, monkeypatch):
    """Return a report's words. Its pictures are slow to draw, and have tests of their own."""
    monkeypatch.setattr(facts, "_SECONDS_TO_SIMULATE", None)
    monkeypatch.setattr(html, "inline_svgs", lambda result: _Named())

    def page(result, write=report.save):
        write(result, tmp_path / "r.html")
        text = (tmp_path / "r.html").read_text(encoding="utf-8")
        assert "<x" not in text.partition("<script")[0]
        text = re.sub(r"(?s)<(style|script).*?</\1>|</?(bdi|span|b|mark|ins)\b[^>]*>", "", text)
        return " ".join(unescape(re.sub("<[^>]*>", " ", text)).split())

    return page


class _Named(dict):
    def __missing__(self, name):
        return f"[{name}]"


def test_a_plain_report_has_nothing_more(page):
    text = page(result_of(chain(4, 9, 6), 10, ["1 | 3", "2"], lower_bound=2))
    assert re.findall(r"\[(\w+)]", text) == ["yamazumi", "line", "precedence"]
    assert "at this cycle time. The work is 19 and 1 station holds 10." in text
    assert not re.search("Limits|Models|Work order|Check how|straight line|On time", text)


def test_doubts_are_shown_and_every_time_has_its_unit(page):
    graph = chain(41.5, 193.5, 52.25)
    graph.graph.update(unit="min", warnings=["row 5 <x> was skipped"])
    text = page(result_of(graph, 100.5, ["1 | 3", "2"], crossing=1.5))
    assert "row 5 <x> was skipped" in text
    times = re.findall(
        r"\d+\.\d+(%| min| units| of [\d.]+ min|)", text
    )  # only times and shares have decimals here
    assert len(times) > 15
    assert all(times)


def test_limits_are_told_stage_by_stage(page):
    attributes = {"<x>": {1: 7, 2: 19, 3: 3}, "B": {1: 3, 2: 19, 3: 7}, "sd": {2: 1}}
    graph = chain(0, 0, 0, tool={1: "<x>saw", 2: "<x>saw"}, **attributes)
    limits = {"models": {"<x>": 1, "B": 1}, "peak": 1.5, "crossing": 1, "max_kinds": {"tool": 2}}
    text = page(result_of(graph, 11, ["1 | 3", "2"], spread="sd", **limits))
    assert "1 11 of 11 15 of 16.5 1 of 2 <x>saw >99.9% cycle time, peak" in text
    assert "2 ×2 19 of 22 19 of 33 1 of 2 <x>saw 99.8% –" in text
    assert "1 11 11 11 15 <x> in front, B at the back" in text
    assert "<x>saw 1, 2 ×2 3 In all 3" in text
    assert "walk To the back 0.5 back 3 3 7 5 walk To the front 0.5" in text
    assert "[models]" in text


def test_a_spread_alone_gives_chances_and_limits_nothing(page):
    text = page(result_of(chain(10, sd={1: 1}), 10, ["1"], spread="sd"))
    assert "lowest chance of finishing in time, 50.0%" in text
    assert "Bound by" not in text


def test_before_and_after_stand_side_by_side(page):
    graph = network([6, 6, 3, 2], description={2: "Fit <x>"})
    today = {"1": "<x>1", "2": "<x>1", "3": "<x>3", "<x>": "<x>2"}
    result = result_of(graph, 10, ["1", "2", "3 4"])
    text = page(rebalanced(result, today, 1, [(2, 2, 2), (3, 1, 1)]))
    assert "Not the fewest stations: 2 stations would do" in text
    assert "The choice is 2 stations with 2 moves, or 3 with 1." in text
    assert "move 2 Fit <x> <x>1 2, front (opened)" in text
    assert "Stage <x>1 breaks the cycle time: it needs 12, and may have 10." in text
    rows = [
        "<x>1 1, 2 12 of 10 1 1 6 of 10",
        "<x>2 0 of 10 to be closed",
        "to be opened 2 2 6 of 10",
        "<x>3 3 3 of 10 3 3, 4 5 of 10",
    ]
    assert " ".join([*rows, "[moves]"]) in text


def test_what_the_u_saves_and_what_tidying_proved(page):
    result = result_of(chain(4, 9, 6), 10, ["1 | 3", "2"])
    text = page(replace(result, straight_stations=3, least_crossings=1))
    assert "a straight line needs 3 stations, so the U saves 1." in text
    assert "1 stage works on both legs, proved the fewest." in text


@pytest.mark.thorough
def test_any_mix_of_limits_and_moves_has_a_sheet_for_each_stage(page, monkeypatch):
    monkeypatch.setattr(html, "with_output", lambda result: result)
    rng = random.Random(0)
    for _ in range(cases(3, 10)):
        result = rebalanced(random_line(rng), {str(t): rng.randint(1, 5) for t in range(3, 15)})
        sheets = page(result).partition("Work sheets")[2]
        assert sheets.count("Stage") == len(result.balance.stages)


def test_the_claim_names_its_step_and_a_cycle_time_works_when_typed_back(page):
    result = result_of(chain(43), Fraction(43, 3), "1")
    asked = {"objective": "cycle_time", "stations_asked": 4, "step": Fraction(1, 3)}
    text = page(replace(result, lower_bound=Fraction(38, 3), parallel=False, **asked))
    assert "with 4 stations without parallel stations, a shorter" in text
    assert "none, in steps of 1/3, below 12.6666." in text
    assert set(re.findall(r"cycle time (\d[\d.]*)", text)) == {"14.3334"}


def test_deviations_bring_the_output(page):
    text = page(result_of(chain(9, 9, sd={1: 2, 2: 2}), 10, "12", spread="sd"))
    assert re.search(r"In simulation it makes 10\d% of the demand.*Bottleneck.*\[output]", text)
    assert "That is the chance of one stage, not of the line." in text


def test_a_line_that_cannot_be_simulated_still_has_its_report(page):
    assert "it has no work" in page(result_of(chain(0, sd={1: 1}), 10, "1", spread="sd"))


def test_a_given_output_is_the_one_that_is_shown(page):
    result = result_of(chain(9, 9), 10, "12")
    output = ushape.simulate(result, buffer=7)
    text = page(result, lambda *arguments: report.save(*arguments, output=output))
    assert "7 units between two places" in text
    assert "In simulation with fixed times it makes 111%" in text


def test_stations_by_choice_are_named_and_so_is_what_they_would_save(page):
    graph = network([6, 6, 6])
    assert "stage 1 has more stations" in page(result_of(graph, 10, ["1 2 3"], max_parallel=2))
    by_the_paper = replace(result_of(graph, 10, "123"), stations_by_choice={2: 2, 3: 2})
    assert "--max-parallel 2 needs only 2 stations" in page(by_the_paper)


def cell():
    graph = chain(10, 20, 5, run={1: 30, 3: 70}, count={3: 2})
    graph.graph["unit"] = "s"
    return result_of(graph, 50, ["1 | 3", "2"], machine_time="run", machines="count", crossing=10)


def test_the_capacity_of_the_machines_and_the_work_in_process(page):
    text = page(replace(cell(), demand=Demand.of(available="2h", oee="50%")))
    assert "1 1 10 s 30 s 1 40 s 45 90 80% 1 3 5 s 70 s 2 37.5 s 48 96 75%" in text
    assert "The machine of task 1 is slower still: it makes one unit every 40 s." in text
    assert "at least 5 units: 3 in the machines" in text
    assert "makes 36 units an hour, 72 units in 2h" in text


def test_the_combination_chart_follows_the_person_and_wraps_the_machines_around():
    rows = Sheet(usages_of(cell().balance)[0]).rows
    assert [(row.kind, row.span, row.running) for row in rows] == [
        ("front", (0, 20), ((20, 60),)),
        ("walk", (20, 10), ()),
        ("back", (30, 10), ((40, 60), (0, 40))),
        ("walk", (40, 10), ()),
        ("wait", (50, 50), ()),
    ]


def test_how_each_standard_time_was_made_and_the_share_of_each_category(page):
    studies = {
        1: {"method": "mean", "cells": {"a": 9, "b": 11}, "rating": 1.1, "allowance": 0.5},
        2: {"method": "sum", "cells": {"<x>": 1, "Walk": 2.5}},
    }
    parts = {1: {"Work": 1}, 2: {"<x>": 1, "Work": 2.5}}
    text = page(result_of(chain(16.5, 3.5, time_study=studies, time_parts=parts), 20, ["1 2"]))
    assert "1 the mean of 9, 11 10 110% 50% 16.5 2 <x> 1 + Walk 2.5 3.5 100% 0% 3.5" in text
    assert "Work 19 95.0% <x> 1 5.0%" in text


@pytest.mark.parametrize("plan", [[([0, 1], [])], [([], []), ([1, 0], [])], []])
def test_a_line_with_violations_has_a_report_that_shows_them(page, plan):
    problem = problem_of(result_of(chain(6, 7, 2), 10, "123").balance)
    text = page(plan, lambda plan, path: html.write_draft(problem, plan, path))
    assert "not feasible" in text
    assert "Task 3 is in no stage" in text
    assert text.count("overloaded by 3") == (2 if plan else 0)
    assert ("+3" in text) == bool(plan)
