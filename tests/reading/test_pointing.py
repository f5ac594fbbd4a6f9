"""A random table among titles, side tables, notes and empty forms."""

import random
import re
import shlex
from fractions import Fraction
from functools import partial

import pytest

import ushape
from tests.reading.test_layouts import IDS, LANGUAGES, PARTS, VERBS
from tests.support.effort import cases
from tests.support.formats import as_text, as_xlsx
from tests.support.lamp import by_place, turned
from ushape.basics.numbers import show
from ushape.model.limits import limit_columns
from ushape.reading.area import Area
from ushape.reading.files.content import Content
from ushape.reading.network import read_content
from ushape.reading.plan import ReadingPlan
from ushape.reading.preview import preview

OFFER = re.compile(
    r"If .*, give (--.*) \((\d+) tasks?, (?:total time )?([\d.]+)\D*, (\w+) arcs?\)\."
)


def title(rng):
    return rng.choice(
        [
            [["Time study, line 4"]],
            [['"Blue" lamp; week 12']],
            [["Product", "Lamp"], ["Demand", 420], ["Takt time", 64.5]],
            [["Observer", "", "Shift", 2], ["Process", "Assembly", "Cycle time", 45]],
        ]
    )


def side_table(rng, timed):
    headers = [["Machine", "Count"], ["Shift", "People", "Hours"], ["Station", "Load"]]
    header = rng.choice([*headers, ["Break", "Time"]] if timed else headers)
    label = rng.choice([lambda n: n + 1, lambda n: f"M{n + 1}", lambda n: PARTS[n].title()])
    rows = ([label(n), *(rng.randint(1, 60) for _ in header[1:])] for n in range(rng.randint(2, 8)))
    return [header, *rows]


def notes(rng):
    return rng.choice(
        [[["All times were taken in May."]], [["Notes"], ["1) Check the jig"], ["Signed", "QA"]]]
    )


def empty_form(rng):
    header = rng.choice([["No", "Finding", "Owner", "Due"], ["No", "Step", "Time"]])
    return [header, *([n + 1] for n in range(rng.randint(2, 25)))]


class Page:
    """A network, written somewhere on a crowded sheet."""

    def __init__(self, rng, gap, headed=True):
        self.words, self.across = rng.choice(LANGUAGES), rng.random() < 0.15
        # Where no word is known, the longest table is taken. A side table has up to 8 rows.
        count = rng.randint(9 if self.words is LANGUAGES[-1] else 3, 14)
        self.times = [
            rng.choice([rng.randint(1, 12), rng.randint(1, 400) / 4]) for _ in range(count)
        ]
        self.arcs = {(rng.randrange(b), b) for b in range(1, count) if b == 1 or rng.random() < 0.7}
        self.arcs = self.arcs if rng.random() < 0.6 else set()
        self.header_rows = int(headed)
        names = rng.sample([f"{verb} {part}" for verb in VERBS for part in PARTS], count)
        ids = rng.choice([names, list(map(rng.choice(IDS), range(count)))])
        self.columns = {"id_column": [self.words[0], *ids]}
        if ids is not names and rng.random() < 0.6:
            self.columns["description_column"] = [self.words[1], *names]
        self.columns["time_column"] = [self.words[2], *self.times]
        if self.arcs:
            lists = (", ".join(ids[a] for a, b in self.arcs if b == task) for task in range(count))
            self.columns["predecessors_column"] = [self.words[3], *lists]
        rows = turned(list(self.columns.values()))[1 - self.header_rows :]
        self._lay_out(rng, turned(rows) if self.across else rows, gap)

    def _lay_out(self, rng, rows, gap):
        # A table that is headed Time may rightly be preferred to one across or in unknown words.
        side = partial(side_table, timed=self.words is not LANGUAGES[-1] and not self.across)
        self.cells, top, left = {}, 0, rng.choice([0, 0, 1])
        for _ in range(rng.randint(0, 2)):
            top = self._put(rng.choice([title, title, side])(rng), top, left)[0] + gap
        if rng.random() < 0.15:
            left = self._put(side(rng), top, left)[1] + gap
        bottom, right = self._put(rows, top, left)
        self.area = Area(top, left, bottom - 1, right - 1)
        if rng.random() < 0.4:
            self._put(rng.choice([side, notes])(rng), top + rng.randint(0, 2), right + gap)
        bottom = max(row for row, _ in self.cells) + 1
        for _ in range(rng.randint(0, 2)):
            below = rng.choice([side, notes, empty_form])(rng)
            bottom = self._put(below, bottom + gap, left)[0]

    def _put(self, rows, top, left):
        for down, row in enumerate(rows):
            self.cells |= {(top + down, left + across): cell for across, cell in enumerate(row)}
        return top + len(rows), left + max(map(len, rows))

    def content(self, rng):
        height, width = (max(places) + 1 for places in zip(*self.cells, strict=True))
        grid = [[self.cells.get((r, c), "") for c in range(width)] for r in range(height)]
        if rng.random() < 0.01:
            return Content("page", as_xlsx(Study=grid, Form=empty_form(rng)))
        return Content("page", as_text(grid, rng.choice(",;\t")).encode())

    def pointed(self, rng):
        by_name = self.header_rows and rng.random() < 0.5
        chosen = {
            option: column[0] if by_name else number
            for number, (option, column) in enumerate(self.columns.items(), 1)
        }
        place = {"range": str(self.area), "orientation": "across" if self.across else None}
        return ReadingPlan.of({"predecessors_column": "none"} | chosen | place)

    def is_in(self, graph):
        return by_place(graph) == (list(map(Fraction, self.times)), self.arcs)


def check_offers(content, message):
    """Type each offer back, as it is printed. Return the graphs that have one time a task."""
    graphs = []
    for line in filter(re.compile(r"(?<= )--\w").search, message.splitlines()):
        options, tasks, total, arcs = OFFER.fullmatch(line).groups()
        rest, *mix = f" {options}".split(" --model ")
        models = [shlex.split(model)[0].removesuffix("=1") for model in mix]
        plan = ReadingPlan.from_options(rest).naming(limit_columns({"models": models}))
        graph = read_content(content, plan)
        times = [node[name] for node in graph.nodes.values() for name in models or ["time"]]
        assert show(sum(map(Fraction, times)) / max(1, len(models))) == total
        assert (len(graph), len(graph.edges)) == (int(tasks), int(arcs.replace("no", "0")))
        graphs += [] if models else [graph]
    return graphs


def unaided(seed):
    rng = random.Random(seed)
    page = Page(rng, gap=rng.randint(1, 2))
    content = page.content(rng)
    try:
        graph = read_content(content, ReadingPlan())
    except ushape.InputError as error:
        offered = check_offers(content, str(error))
        return "advised" if any(map(page.is_in, offered)) else "refused", content, error
    if abs(2 * page.times[-1] - sum(page.times)) <= 0.5:  # by chance: see test_rows.py
        return "like a total", content, graph.graph["notes"]
    return "same" if page.is_in(graph) else "another", content, graph.graph["notes"]


@pytest.mark.thorough
def test_unaided_it_is_the_network_or_a_refusal_whose_offers_hold():
    outcomes = [unaided(seed)[0] for seed in range(cases(60, 1500))]
    assert [seed for seed, outcome in enumerate(outcomes) if outcome == "another"] == []
    assert outcomes.count("same") > 0.4 * len(outcomes)
    assert outcomes.count("advised") > outcomes.count("refused")


@pytest.mark.thorough
def test_with_the_range_and_the_columns_it_is_always_the_network():
    for seed in range(cases(60, 1500)):
        rng = random.Random(seed)
        page = Page(rng, gap=rng.randint(0, 2), headed=rng.random() < 0.8)
        assert page.is_in(read_content(page.content(rng), page.pointed(rng))), seed


@pytest.mark.thorough
def test_the_proposed_plan_repeats_the_reading_when_stored_or_typed():
    whole = 0
    for seed in range(count := cases(40, 600)):
        rng = random.Random(seed)
        page = Page(rng, gap=1)
        seen = preview(content := page.content(rng))
        if seen.graph:
            assert ReadingPlan.from_json(seen.plan.to_json()) == seen.plan
            again = read_content(content, ReadingPlan.from_options(seen.plan.options()))
            assert by_place(again) == by_place(seen.graph)
            whole += seen.plan.range is not None
    assert whole > 0.4 * count
