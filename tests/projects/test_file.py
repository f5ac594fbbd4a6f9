"""A project file gives back all that was put in it, or a clear refusal."""

import json
import random
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

import pytest

from tests.support.effort import cases
from ushape import InputError
from ushape.projects.file import is_project, project_bytes, read_project
from ushape.projects.line import Proof
from ushape.reading.files.content import Content

FROZEN = Path(__file__).parents[1] / "frozen" / "project.ushape"


def opened(data):
    return read_project(Content("lamp.ushape", data))


def assert_is_the_lamp(desk):
    line, brief = desk.line, desk.line.brief
    assert line.stages == ((("A",), ("D",)), (("B",), ()), (("C",), ()))
    assert (line.pins, line.proof.stations, line.moves.count) == ({"C"}, 3, 2)
    assert brief.demand.options() == {"demand": 2160, "available": "7:30", "oee": "80%"}
    assert (brief.cycle_time, brief.limits.options()) == (10, {"max_kinds": {"Tool": 2}})
    assert brief.graph.nodes["C"] == {
        "time": Fraction(11, 2),
        "description": "Füße anschrauben",
        "Tool": "drill",
    }
    assert (
        list(brief.graph.edges)
        == list(line.source.graph.edges)
        == [*zip("ABC", "BCD", strict=True)]
    )
    faster = desk.scenarios["faster"].brief
    assert (faster.cycle_time, faster.takt) == (9, 10)


def test_all_comes_back(desk):
    data = project_bytes(desk)
    assert_is_the_lamp(opened(data))
    assert project_bytes(opened(data)) == data


def test_the_frozen_sample_opens_whole():
    desk = read_project(Content.of(FROZEN))
    assert_is_the_lamp(desk)
    assert desk.line.source.plan == {"time_column": "Time (s)"}


def test_it_is_known_under_any_name_and_as_windows_saves_it(desk):
    data = b"\xef\xbb\xbf" + project_bytes(desk).replace(b"\n", b"\r\n")
    assert is_project(Content("attachment.txt", data))
    assert not is_project(Content("tasks.json", b'{"tasks": [{"ushape": "project"}]}'))
    assert_is_the_lamp(opened(data))


def test_a_proof_does_not_outlive_an_edit_by_hand(desk):
    edited = opened(project_bytes(desk).replace(b'"time": 9', b'"time": 1'))
    assert edited.line.proof == edited.scenarios["faster"].proof == Proof()
    assert edited.line.bound == 2


def test_a_file_that_is_cut_off_anywhere_says_so(desk):
    data = project_bytes(desk).rstrip()
    for length in range(1, len(data)):
        with pytest.raises(InputError, match=r"^lamp\.ushape: .* is cut off"):
            opened(data[:length])


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (b'"format": 1', b'"format": 2', "from a newer ushape; upgrade"),
        (b'"format": 1', b'"format": "x"', "damaged: its format is 'x'"),
        (b'"layout":', b'"layout"', r"damaged in line \d+"),
        (b'"max_kinds"', b'"max_colour"', "knows no limit 'max_colour'"),
        (b'"11/2"', b'"1e999999999"', "damaged"),
        (b'"time": 9', b'"time": -9', "task B has a negative time"),
        (b'"ushape": "project"', b'"ushape": 1', "not a project file"),
        (b'"pins"', b'"pinz"', "a part of it is missing"),
    ],
)
def test_damage_is_named(desk, old, new, words):
    data = project_bytes(desk)
    assert old in data
    with pytest.raises(InputError, match=words):
        opened(data.replace(old, new))


@pytest.mark.parametrize(
    ("data", "words"),
    [(b"", "empty"), (b"Task,Time\nA,1\n", "not a project"), (b"\0\xff" * 9, "not a project")],
)
def test_other_content_is_refused(data, words):
    with pytest.raises(InputError, match=words):
        opened(data)


@pytest.mark.thorough
def test_a_wrong_value_anywhere_is_refused_or_gives_a_desk_that_can_be_shown(desk):
    from ushape.editor.views.board import board_view
    from ushape.editor.views.setup import setup_view

    def places(value):
        if isinstance(value, dict | list):
            for key in value if isinstance(value, dict) else range(len(value)):
                yield value, key
                yield from places(value[key])

    wrong = [None, True, -1, 10**30, 1.5, "", "A", "Z", [], [[]], ["A"], {}, {"A": []}]
    rng, data, shown = random.Random(24), project_bytes(desk), 0
    for _ in range(cases(600, 12_000)):
        document = json.loads(data)
        parent, key = rng.choice(list(places(document)))
        parent[key] = rng.choice(wrong)
        damaged = None
        with suppress(InputError):
            damaged = opened(json.dumps(document).encode())
        for line in [damaged.line, *damaged.scenarios.values()] if damaged else []:
            shown += bool(json.dumps([board_view(line), setup_view(line.brief)]))
    assert shown
