"""One line of work that is open in the editor, which any number of tabs may look at."""

import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

from ushape.basics.errors import InputError
from ushape.editor.solver.forecast import Forecasts
from ushape.editor.solver.goals import (
    LABELS,
    USUAL_TIME_LIMIT,
    Goal,
    Outcome,
    Wish,
    answered,
    pursue,
)
from ushape.editor.solver.process import Job, Workers
from ushape.editor.solver.worker import Answer, StoppedError
from ushape.editor.state.history import History, Step
from ushape.editor.state.journal import Way
from ushape.editor.state.shelf import Taken
from ushape.editor.views.board import board_view
from ushape.editor.views.setup import setup_view
from ushape.projects.line import Desk, Line
from ushape.projects.stored import Json


class Project:
    """Changes come one at a time, each naming the `revision` that it was meant for."""

    def __init__(self, taken: Taken, workers: Workers, options: Mapping[str, Any]) -> None:
        self.key, self._journal = taken.key, taken.journal
        self._workers, self._options = workers, options
        self._forecasts = Forecasts(workers)
        self._lock = threading.RLock()
        self._revision = 0
        self._solving: tuple[Goal, Job] | None = None
        self._news = Outcome(taken.remark) if taken.remark else None
        self._abandoned = False

    @property
    def name(self) -> str:
        return self._journal.name

    @property
    def desk(self) -> Desk:
        return self._journal.history.desk

    @property
    def opening(self) -> Line:
        return self._journal.history.opening.line

    def desk_at(self, revision: int) -> Desk:
        """Return the desk, if it is still the one that a tab shows."""
        with self._lock:
            self._require(revision)
            return self.desk

    def change(self, revision: int, step: Callable[[History], Step], news: str = "") -> None:
        """Take a step, unless it changes nothing."""
        with self._lock:
            self._require(revision)
            if (taken := step(self._journal.history)).desk != self.desk:
                self._journal.do(taken)
                self._advance()
            if news:
                self._news = Outcome(news)

    def go(self, revision: int, way: Way) -> None:
        with self._lock:
            self._require(revision)
            self._journal.go(way)
            self._advance()

    def rename(self, name: str) -> None:
        with self._lock:
            self._journal.rename(name)

    def abandon(self) -> None:
        """Write nothing more, since the autosave is about to be deleted."""
        with self._lock:
            self._abandoned = True
            self.stop()

    def solve(
        self, goal: Goal, time_limit: float | None = None, stations: int | None = None
    ) -> None:
        """Set the solver to work on the line as it stands. The user may go on editing."""
        limit = {} if time_limit is None else {"time_limit": time_limit}
        self._start(Wish(goal, {**self._options, **limit}, stations))

    def take_offer(self, label: str) -> None:
        """Have the solver find one of the other answers that it has just offered."""
        with self._lock:
            offers = dict(self._news.offers if self._news else ())
            if label not in offers:
                raise InputError(
                    "the line has changed since this was offered; ask the solver again"
                )
            self._start(offers[label])

    def stop(self) -> None:
        if solving := self._solving:
            solving[1].stop()

    def forecast(self) -> None:
        """Simulate the next line whose output is not known: the board's, then a scenario."""
        self._forecasts.attend_to(self._lines())

    def pulse(self) -> Json:
        """Return the little that tells a tab whether to look again."""
        with self._lock:
            line, scenarios, forecasts = self.desk.line, self.desk.scenarios, self._forecasts
            return {
                "revision": self._revision,
                "job": self._solving and _job_view(*self._solving),
                "forecasting": any(map(forecasts.is_due, [line, *scenarios.values()])),
                "output": forecasts.of(line),
                "scenarioOutputs": {name: forecasts.of(kept) for name, kept in scenarios.items()},
            }

    def view(self) -> Json:
        with self._lock:
            history, line = self._journal.history, self.desk.line
            return self.pulse() | {
                "name": self.name,
                "timeLimit": f"{self._options.get('time_limit', USUAL_TIME_LIMIT):g}",
                "setup": setup_view(line.brief),
                "board": board_view(line),
                "scenarios": [
                    {"name": name, "stations": kept.stations, "feasible": not kept.violations}
                    for name, kept in self.desk.scenarios.items()
                ],
                "undo": history.to_undo,
                "redo": history.to_redo,
                "unsaved": self._journal.fault,
                "news": self._news and _news_view(self._news),
            }

    def _require(self, revision: int) -> None:
        if revision != self._revision:
            raise InputError(
                "The line was changed meanwhile, in another tab or by the solver. "
                "This is how it stands now; nothing was overwritten."
            )

    def _advance(self) -> None:
        self._revision += 1
        self._news = None
        self._forecasts.keep_to(self._lines())

    def _lines(self) -> list[Line]:
        desk = self.desk
        return [desk.line, *desk.scenarios.values()]

    def _start(self, wish: Wish) -> None:
        with self._lock:
            if self._solving:
                raise InputError("the solver is still at work; stop it first")
            line = self.desk.line
            work, deliver = partial(pursue, wish), partial(self._receive, wish, line)
            self._solving = wish.goal, self._workers.start("search", work, line, deliver)
            self._news = None

    def _receive(self, wish: Wish, asked: Line, answer: Answer) -> None:
        """Put the solver's line on the board or, if the user has moved on, among the scenarios."""
        with self._lock:
            self._solving, outcome = None, _outcome_of(answer)
            label, desk, line = LABELS[wish.goal], self.desk, answered(asked, wish, outcome)
            if line != asked and not self._abandoned:
                if desk.line == asked:
                    desk = replace(desk, line=line)
                else:
                    name = next(n for k in count(1) if (n := f"{label} {k}") not in desk.scenarios)
                    desk = replace(desk, scenarios={**desk.scenarios, name: line})
                    aside = f"You edited meanwhile, so this is kept as the scenario “{name}”."
                    outcome = Outcome(f"{outcome.message} {aside}")
                self._journal.do(Step(label, desk))
                self._advance()
            self._news = outcome


def _outcome_of(answer: Answer) -> Outcome:
    if isinstance(answer.value, Outcome):
        return answer.value
    if isinstance(answer.error, StoppedError):
        return Outcome("Stopped. The board is as it was.")
    return Outcome(f"{answer.error}. The board is as it was.", failed=True)


def _job_view(goal: Goal, job: Job) -> Json:
    return {
        "label": LABELS[goal],
        "progress": "stopping" if job.stopping else job.progress,
        "seconds": time.monotonic() - job.started,
    }


def _news_view(news: Outcome) -> Json:
    offers = [offer.label for offer in news.offers]
    return {"text": news.message, "bad": news.failed, "tasks": news.culprits, "offers": offers}
