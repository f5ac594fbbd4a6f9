"""What the report says."""

import random
import re
from dataclasses import replace
from html import unescape

import pytest

from tests.support.networks import chain, network
from tests.support.results import random_line, rebalanced, result_of
from ushape import report
from ushape.writing.page import html


@pytest.fixture
def page(tmp_path, monkeypatch):
    """Return a report's words. Its pictures are slow to draw, and have tests of their own."""
    monkeypatch.setattr(html, "inline_svgs", lambda result: _Named())

    def page(result):
        report.save(result, tmp_path / "r.html")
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
    assert re.findall(r"\[(\w+)]", text) == ["line", "yamazumi", "precedence"]
    assert "at this cycle time. The work is 19 and 1 station holds 10." in text
    assert not re.search("Limits|Models|Work order|Check how|straight line|On time", text)


def test_doubts_are_shown_and_every_time_has_its_unit(page):
    graph = chain(41.5, 193.5, 52.25)
    graph.graph.update(unit="min", warnings=["row 5 <x> was skipped"])
    text = page(result_of(graph, 100.5, ["1 | 3", "2"], crossing=1.5))
    assert "row 5 <x> was skipped" in text
    times = re.findall(
        r"\d+\.\d+(%| min| of [\d.]+ min|)", text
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
    assert "walk Between the legs 1" in text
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


def test_any_mix_of_limits_and_moves_has_a_sheet_for_each_stage(page):
    rng = random.Random(0)
    for _ in range(10):
        result = rebalanced(random_line(rng), {str(t): rng.randint(1, 5) for t in range(3, 15)})
        sheets = page(result).partition("Work sheets")[2]
        assert sheets.count("Stage") == len(result.balance.stages)
