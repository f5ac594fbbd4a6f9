"""The solver's process: it reports, stops, is replaced, and never overwrites the user."""

import math
import threading
import time
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from multiprocessing import active_children
from queue import SimpleQueue

import pytest

from tests.support.networks import chain, hard_network
from ushape import InputError
from ushape.editor.opening import from_table
from ushape.editor.solver.forecast import forecast
from ushape.editor.state.history import Step
from ushape.editor.workshop import Workshop
from ushape.projects.line import Brief


@pytest.fixture
def workshop():
    with closing(Workshop({"threads": 1, "time_limit": math.inf})) as workshop:
        yield workshop


@pytest.fixture
def project(workshop):
    return workshop.begin(from_table(Brief(hard_network(), Fraction(1000))))


def wait_for(condition):
    deadline = time.monotonic() + 300  # the search may have to be compiled
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def news_at_the_end(project):
    wait_for(lambda: not project.pulse()["job"])
    return project.view()["news"]["text"]


def test_stop_gives_the_best_so_far_and_spares_edits_made_meanwhile(workshop, project):
    def pin(history):
        return Step("Pin", replace(history.desk, line=replace(draft, pins=frozenset("1"))))

    def improved():
        best = project.pulse()["job"]["progress"].removeprefix("best so far ").partition(",")[0]
        return best.isdecimal() and int(best) < draft.stations

    draft = project.desk.line
    project.solve("solve")
    other = workshop.begin(from_table(Brief(chain(4, 9, 6), Fraction(10))))
    other.solve("solve")  # which need not wait for the first project
    assert news_at_the_end(other) == "2 stations, proved the fewest."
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


def test_a_line_is_sent_without_the_caches_that_other_threads_fill(workshop, line_of):
    line, answers = line_of(chain(4, 9, 6), "1|3", "2", crossing=0), SimpleQueue()
    brief = line.brief
    for cache in line, brief, brief.graph, brief.limits, brief.problem.network:
        vars(cache)["being filled"] = threading.Lock()  # no pickle can hold one
    workshop.workers.start("other", forecast, line, answers.put)
    assert answers.get(timeout=300).value["text"] == "100%"


def test_work_that_cannot_be_sent_is_answered_all_the_same(workshop, line_of):
    answers = SimpleQueue()
    workshop.workers.start("other", lambda *_: None, line_of(chain(1), "1"), answers.put)
    assert "ended unexpectedly" in str(answers.get(timeout=300).error)
