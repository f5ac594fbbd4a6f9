"""What the lines of a project are expected to make, simulated in the background."""

import threading
from collections.abc import Iterable
from functools import partial

from ushape.basics.errors import InputError
from ushape.editor.solver.process import Workers
from ushape.editor.solver.worker import Answer
from ushape.projects.line import Brief, Line, Stages
from ushape.projects.stored import Json
from ushape.results.output import words
from ushape.results.output.record import Output
from ushape.simulation.simulate import expected_output

_TIME_LIMIT = 2  # seconds for one line

_Key = tuple[Brief, Stages]


class Forecasts:
    """Simulates one line at a time, and keeps each answer for scenarios and for undo."""

    def __init__(self, workers: Workers) -> None:
        self._workers = workers
        self._known: dict[_Key, Json | None] = {}
        self._at_work = threading.Lock()

    def of(self, line: Line) -> Json | None:
        """Return a line's output, unless it has none or that is not known yet."""
        return self._known.get(_key(line))

    def is_due(self, line: Line) -> bool:
        """Return whether a line is still to be simulated."""
        return _key(line) not in self._known and len(line.places) == len(line.brief.graph)

    def attend_to(self, lines: Iterable[Line]) -> None:
        """Begin with the first line that is due, unless one is under way."""
        line = next(filter(self.is_due, lines), None)
        if line and self._at_work.acquire(blocking=False):
            self._workers.start("other", forecast, line, partial(self._receive, line))

    def _receive(self, line: Line, answer: Answer) -> None:
        self._known[_key(line)] = answer.value
        self._at_work.release()


def output_of(line: Line) -> Output | None:
    """Simulate a line, which may be overloaded. One that cannot run has no output."""
    brief = line.brief
    try:
        return expected_output(
            brief.problem,
            line.plan,
            brief.conditions,
            demand=brief.demand,
            asked=brief.takt,
            time_limit=_TIME_LIMIT,
        )
    except InputError:
        return None


def forecast(line: Line, _report: object = None) -> Json | None:
    """Return the expected output for the page."""
    if (output := output_of(line)) is None:
        return None
    figures = (f"{name}: {value}." for name, value in words.figures(output))
    return {
        "share": output.share,
        "text": words.in_brief(output).partition(" ")[0],
        "detail": "\n".join([*figures, words.assumptions(output)]),
        "meets": output.meets_demand,
    }


def _key(line: Line) -> _Key:
    return line.brief, line.stages
