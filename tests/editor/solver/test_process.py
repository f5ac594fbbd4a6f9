"""The solver's process: it reports, stops, is replaced, and never overwrites the user."""

import math
import time
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from multiprocessing import active_children

import pytest

from tests.support.networks import hard_network
from ushape import InputError
from ushape.editor.opening import from_table
from ushape.editor.state.history import Step
from ushape.editor.workshop import Workshop
from ushape.projects.line import Brief


@pytest.fixture
def project():
    with closing(Workshop({"threads": 1, "time_limit": math.inf})) as workshop:
        yield workshop.begin(from_table(Brief(hard_network(), Fraction(1000))))


def wait_for(condition):
    deadline = time.monotonic() + 300  # the search may have to be compiled
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def news_at_the_end(project):
    wait_for(lambda: not project.pulse()["job"])
    return project.view()["news"]["text"]


def test_stop_gives_the_best_so_far_and_spares_edits_made_meanwhile(project):
    def pin(history):
        return Step("Pin", replace(history.desk, line=replace(draft, pins=frozenset("1"))))

    def improved():
        best = project.pulse()["job"]["progress"].removeprefix("best so far ").partition(",")[0]
        return best.isdecimal() and int(best) < draft.stations

    draft = project.desk.line
    project.solve("solve")
    with pytest.raises(InputError, match="still at work"):
        project.solve("level")
    project.change(0, pin)
    wait_for(improved)
    project.stop()
    assert "kept as the scenario “Solve 1”" in news_at_the_end(project)
    assert project.desk.line.stages == draft.stages
    assert project.desk.scenarios["Solve 1"].stations < draft.stations


def test_a_lost_process_is_reported_and_the_next_can_be_stopped_at_once(project):
    before = set(active_children())
    project.solve("solve")
    [child] = set(active_children()) - before
    child.kill()
    assert "ended unexpectedly" in news_at_the_end(project)
    project.solve("solve")
    project.stop()
    assert news_at_the_end(project).startswith("Stopped.")
