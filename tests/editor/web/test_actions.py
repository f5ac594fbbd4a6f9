"""Every action of the board page, without a browser."""

import pytest

from tests.editor.tabs import AT_TEN
from ushape import InputError


def test_every_action_can_be_undone_and_redone(tab):
    def state():
        return tab.view["board"], tab.view["scenarios"]

    tab.begin()
    states = [state()]
    for action, form in [
        ("keep", {"name": "one"}),
        ("move", {"tasks": ["B", "C"], "stage": 1, "side": "back"}),
        ("pin", {"tasks": ["A", "C"], "pin": True}),
        ("today", {}),
        ("cells", {"cells": [{"row": 3, "column": 2, "text": "1/3"}]}),
        ("paste", {"row": 0, "column": 1, "text": "Saw\t4.5\n"}),
        ("insert", {"row": 0}),
        ("link", {"from": "C", "to": "D"}),
        ("unlink", {"from": "A", "to": "B"}),
        ("group", {"tasks": ["A", "B"], "rule": "apart"}),
        ("ungroup", {"rule": "apart", "label": "group 1"}),
        ("add_column", {"kind": "max_kinds", "name": "Tool", "number": "1"}),
        ("drop_column", {"column": 5}),
        ("close", {"stage": 1}),
        ("remove", {"tasks": ["B", "D"]}),
        ("setup", {"setup": AT_TEN | {"layout": "straight"}}),
        ("restart", {}),
        ("pin", {"tasks": ["B"], "pin": True}),
        ("recall", {"name": "one"}),
        ("forget", {"name": "one"}),
    ]:
        tab.change(action, **form)
        assert state() != states[-1]
        states.append(state())
    for way, expected in [("undo", states[-2::-1]), ("redo", states[1:])]:
        for then in expected:
            tab.change(way)
            assert state() == then


@pytest.mark.parametrize(
    ("action", "form", "words"),
    [
        ("cells", {"cells": [{"row": 0, "column": 2, "text": "-1"}]}, "is negative"),
        ("cells", {"cells": [{"row": 0, "column": -1, "text": ""}]}, "there is no cell"),
        ("cells", {"cells": ["A"]}, "cell cannot be"),
        ("paste", {"row": 0, "column": 99, "text": "a"}, "there is no column 100"),
        ("add_column", {"kind": "plain", "name": " "}, "1 to 100 characters"),
        ("move", {"tasks": ["A"], "stage": True, "side": "front"}, "stage cannot be 'True'"),
        ("pin", {"tasks": [[]], "pin": True}, "tasks cannot be"),
        ("group", {"tasks": ["A", "B"], "rule": "time"}, "rule is 'time'"),
        ("fly", {}, "action is 'fly'"),
    ],
)
def test_bad_input_is_refused_in_words_and_changes_nothing(tab, action, form, words):
    board = tab.begin()
    with pytest.raises(InputError, match=words):
        tab.change(action, **form)
    assert tab.ask("view")["board"] == board
