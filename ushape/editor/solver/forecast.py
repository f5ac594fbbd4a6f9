"""What the lines of a project are expected to make, simulated in the background."""

import threading
from collections.abc import Callable, Iterable
from functools import cache

from ushape.basics.errors import InputError
from ushape.editor.solver.process import Job, Workers
from ushape.editor.solver.worker import Answer, Report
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
        self._lock = threading.Lock()
        self._under_way: tuple[_Key, Job] | None = None

    def of(self, line: Line) -> Json | None:
        """Return a line's output, unless tasks are in no stage or it is not known yet."""
        return self._known.get(_key(line))

    def is_due(self, line: Line) -> bool:
        """Return whether a line is still to be simulated."""
        return _key(line) not in self._known and len(line.places) == len(line.brief.graph)

    def attend_to(self, lines: Iterable[Line]) -> None:
        """Begin with the first line that is due, unless one is under way."""
        line = next(filter(self.is_due, lines), None)
        with self._lock:
            if line and not self._under_way:
                job = self._workers.start("other", forecast, line, self._receive)
                self._under_way = _key(line), job

    def keep_to(self, lines: Iterable[Line]) -> None:
        """Stop the simulation that is under way, unless it is of one of these lines."""
        with self._lock:
            if self._under_way and self._under_way[0] not in map(_key, lines):
                self._under_way[1].stop()

    def _receive(self, answer: Answer) -> None:
        with self._lock:
            if self._under_way and not self._under_way[1].stopping:
                self._known[self._under_way[0]] = answer.value
            self._under_way = None


def output_of(line: Line, stopped: Callable[[], bool] = bool) -> Output:
    """Simulate a line, which may be overloaded. An `InputError` says why one cannot run."""
    brief = line.brief
    return expected_output(
        brief.problem,
        line.plan,
        brief.conditions,
        demand=brief.demand,
        asked=brief.takt,
        time_limit=_TIME_LIMIT,
        stopped=stopped,
    )


def forecast(line: Line, report: Report = lambda _: None) -> Json:
    """Return the expected output for the page, or why there is none."""

    @cache
    def report_once() -> bool:
        """All libraries are loaded by the first look, so from now on the worker may interrupt."""
        report("simulating")
        return False

    try:
        output = output_of(line, report_once)
    except InputError as error:
        cause = str(error).partition(". Give it more")[0]  # this time limit is not the user's
        return {"text": "–", "detail": f"No figure: {cause}.", "meets": None, "fixed": False}
    figures = (f"{name}: {value}." for name, value in words.figures(output))
    return {
        "text": words.share_made(output),
        "detail": "\n".join([*figures, words.assumptions(output)]),
        "meets": output.meets_demand,
        "fixed": output.has_fixed_times,
    }


def _key(line: Line) -> _Key:
    return line.brief, line.stages
