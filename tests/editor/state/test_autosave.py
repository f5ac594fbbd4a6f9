"""Nothing is lost: not by a kill, a second editor, a full disk or a later release."""

import shutil
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from tests.support.networks import chain
from ushape import InputError
from ushape.editor.state import edits
from ushape.editor.state.history import Step
from ushape.editor.state.shelf import Shelf
from ushape.editor.views.board import board_view
from ushape.projects.file import project_bytes, read_project
from ushape.projects.line import Desk, Place
from ushape.projects.stored import fingerprint
from ushape.reading.files.content import Content

FROZEN = Path(__file__).parents[2] / "frozen" / "autosave.jsonl"
KEY = "0123456789abcdef"


@pytest.fixture
def shelf():
    with closing(Shelf()) as shelf:
        yield shelf


@pytest.fixture
def desk(line_of):
    graph = chain(Fraction(10, 3), 6, 6, exact={1: "saw\ud800", 2: "x"}, together={1: "a", 2: "a"})
    return Desk(line_of(graph, "1 2", "3", crossing=Fraction(1, 3), max_kinds={"exact": 2}))


def reopen(shelf, desk):
    return shelf.resume_or_begin(desk, "lamp", fingerprint(desk.line))


def larger(desk):
    graph = desk.line.brief.graph.copy()
    graph.add_node("4", time=Fraction(1, 7))
    return graph


def move(journal, task="3"):
    desk = journal.history.desk
    journal.do(Step("Move", replace(desk, line=edits.moved(desk.line, [task], Place(1, "back")))))


def shown(desk):
    return board_view(desk.line), {name: board_view(line) for name, line in desk.scenarios.items()}


def test_every_step_comes_back_with_undo_and_redo(shelf, desk):
    journal = reopen(shelf, desk).journal
    today = replace(desk.line, today=desk.line.as_current(), pins=frozenset("1"))
    what_if = replace(today, brief=replace(today.brief, graph=larger(desk)))
    kept = {"today": today}
    desks = [desk, Desk(today, kept), Desk(what_if, kept), Desk(today, {**kept, "b": what_if})]
    for later in desks[1:]:
        journal.do(Step("step", later))
    journal.go("undo")
    shelf.close()

    again = reopen(shelf, desk)
    assert "earlier work" in again.remark
    again.journal.go("redo")
    for earlier in reversed(desks):
        assert shown(again.journal.history.desk) == shown(earlier)
        again.journal.go("undo")


def test_another_question_is_another_autosave(shelf, desk):
    other = Desk(edits.rebriefed(desk.line, replace(desk.line.brief, cycle_time=Fraction(11))))
    assert reopen(shelf, desk).key != reopen(shelf, other).key
    assert len(shelf.saved()) == 2


def test_a_torn_last_line_costs_only_itself(shelf, desk, autosave):
    key, journal, _ = shelf.begin(desk, "lamp")
    move(journal)
    with (autosave / f"{key}.jsonl").open("a") as file:
        file.write('{"step":"Mo')
    shelf.close()
    move(shelf.resume(key).journal, "2")
    shelf.close()
    assert shelf.resume(key).journal.history.desk.line.stages == ((("1",), ("3", "2")),)


@pytest.mark.parametrize("line", ["[]", "{", '{"step": "", "line": {"pins": ["9"]}}'])
def test_a_damaged_autosave_is_named_and_left_alone(shelf, desk, autosave, line):
    path = autosave / f"{reopen(shelf, desk).key}.jsonl"
    shelf.close()
    path.write_text(damaged := f"{path.read_text()}{line}\n")
    assert "its line 2 is damaged" in reopen(shelf, desk).remark
    assert path.read_text() == damaged


def test_a_second_editor_works_on_a_copy(shelf, desk):
    first = reopen(shelf, desk)
    move(first.journal)
    with closing(Shelf()) as other:
        second = reopen(other, desk)
    assert second.key != first.key
    assert "copy" in second.remark
    assert shown(second.journal.history.desk) == shown(first.journal.history.desk)


def test_a_failed_write_is_said_and_made_up_for(shelf, desk, autosave):
    key, journal, _ = shelf.begin(desk, "lamp")
    path = autosave / f"{key}.jsonl"
    path.unlink()
    path.mkdir()
    move(journal)
    assert path.name in journal.fault
    path.rmdir()
    move(journal, "2")
    assert journal.fault is None
    shelf.close()
    assert shown(shelf.resume(key).journal.history.desk) == shown(journal.history.desk)


def test_the_frozen_sample_opens_whole(shelf, autosave):
    shutil.copy(FROZEN, autosave / f"{KEY}.jsonl")
    history = shelf.resume(KEY).journal.history
    line = history.desk.line
    assert (history.to_undo, history.to_redo) == ("Keep scenario what-if", "Remove task A")
    assert line.stages == ((("A",), ("C",)), (("B",), ()))
    assert (line.brief.cycle_time, line.brief.limits.models) == (Fraction(72, 7), {"X": 2, "Y": 1})
    assert (line.pins, line.proof.stations, line.today.labels) == ({"C"}, 2, ("OP10", "OP20"))
    assert line.brief.graph.nodes["B"]["X"] == Fraction(17, 2)
    assert (line.brief.problem.network.unit, line.violations) == ("s", [])
    assert list(history.desk.scenarios) == ["today", "what-if"]
    assert history.desk.scenarios["today"].brief.graph.nodes["B"]["X"] == 9


def test_a_later_format_asks_for_an_upgrade(shelf, autosave):
    (autosave / f"{KEY}.jsonl").write_text('{"format": 2}\n')
    with pytest.raises(InputError, match="upgrade ushape"):
        shelf.resume(KEY)
    assert shelf.saved() == []


def test_every_project_is_listed_by_its_latest_name_and_size(shelf, desk, autosave):
    shutil.copy(FROZEN, autosave / f"{KEY}.jsonl")
    for _ in range(9):
        key, journal, _ = shelf.begin(desk, "lamp")
    journal.do(
        Step("Grow", Desk(replace(desk.line, brief=replace(desk.line.brief, graph=larger(desk)))))
    )
    journal.rename("floor lamp")
    cards = {saved.key: saved.card for saved in shelf.saved()}
    assert (len(cards), cards[key], cards[KEY]) == (10, ("floor lamp", 4), ("lamp.csv", 3))
    journal.go("undo")
    shelf.close()
    again = shelf.resume(key).journal
    assert (again.name, again.history.to_redo) == ("floor lamp", "Grow")


def test_only_a_project_that_no_other_editor_has_open_is_renamed_or_deleted(shelf, desk):
    key = shelf.begin(desk, "lamp").key
    with closing(Shelf()) as other:
        for attempt in lambda: other.rename(key, "x"), lambda: other.delete(key):
            with pytest.raises(InputError, match="another editor has it open"):
                attempt()
        shelf.close()
        other.rename(key, "x")
        assert [saved.card.name for saved in shelf.saved()] == ["x"]
        other.delete(key)
    with pytest.raises(InputError, match="no such project"):
        shelf.resume(key)


def test_an_autosave_of_the_first_release_is_found_again_and_saved_as_a_project(shelf, autosave):
    shutil.copy(FROZEN, autosave / f"{KEY}.jsonl")
    history = shelf.resume(KEY).journal.history
    assert fingerprint(history.opening.line).startswith("932f474599b5534c")
    desk = read_project(Content("lamp.ushape", project_bytes(history.desk)))
    assert shown(desk) == shown(history.desk)
    assert desk.line.source.graph.nodes["B"]["X"] == 9  # so an update keeps the what-if of 8.5
