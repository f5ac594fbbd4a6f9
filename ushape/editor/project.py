"""One line of work that is open in the editor, which any number of tabs may look at."""

import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import count
from typing import Any

from ushape.basics.errors import InputError
from ushape.editor.solver.goals import LABELS, Goal, Outcome, Wish
from ushape.editor.solver.process import BUSY, Job, Solver
from ushape.editor.state.edits import rebriefed
from ushape.editor.state.history import History, Step
from ushape.editor.state.journal import Way
from ushape.editor.state.shelf import Taken
from ushape.editor.views.board import board_view
from ushape.projects.line import Desk, Line, Proof
from ushape.projects.stored import Json


class Project:
    """Changes come one at a time, each naming the `revision` that it was meant for."""

    def __init__(self, taken: Taken, solver: Solver, options: Mapping[str, Any]) -> None:
        self.key, self._journal = taken.key, taken.journal
        self._solver, self._options = solver, options
        self._lock = threading.RLock()
        self._revision = 0
        self._job: Job | None = None
        self._news = Outcome(taken.remark) if taken.remark else None

    @property
    def desk(self) -> Desk:
        return self._journal.history.desk

    @property
    def opening(self) -> Line:
        return self._journal.history.opening.line

    def line_at(self, revision: int) -> Line:
        """Return the line, if it is still the one that a tab shows."""
        with self._lock:
            self._require(revision)
            return self.desk.line

    def change(self, revision: int, step: Callable[[History], Step]) -> None:
        """Take a step, unless it changes nothing."""
        with self._lock:
            self._require(revision)
            if (taken := step(self._journal.history)).desk != self.desk:
                self._journal.do(taken)
                self._advance()

    def go(self, revision: int, way: Way) -> None:
        with self._lock:
            self._require(revision)
            self._journal.go(way)
            self._advance()

    def solve(
        self, goal: Goal, time_limit: float | None = None, stations: int | None = None
    ) -> None:
        """Set the solver to work on the line as it stands. The user may go on editing."""
        with self._lock:
            if self._job:
                raise InputError(BUSY)
            line, options = self.desk.line, dict(self._options)
            if time_limit is not None:
                options["time_limit"] = time_limit
            wish = Wish(goal, line, options, stations)
            self._job = self._solver.start(wish, lambda outcome: self._receive(wish, outcome))
            self._news = None

    def stop(self) -> None:
        if job := self._job:
            self._solver.stop(job)

    def pulse(self) -> Json:
        """Return the little that tells a tab whether to look again."""
        with self._lock:
            job = self._job and {
                "label": LABELS[self._job.goal],
                "progress": "stopping" if self._job.stopping else self._job.progress,
                "seconds": time.monotonic() - self._job.started,
            }
            return {"revision": self._revision, "job": job}

    def view(self) -> Json:
        with self._lock:
            history, news = self._journal.history, self._news
            return self.pulse() | {
                "timeLimit": f"{self._options.get('time_limit', 10):g}",
                "board": board_view(self.desk.line),
                "scenarios": [
                    {"name": name, "stations": line.stations, "feasible": not line.violations}
                    for name, line in self.desk.scenarios.items()
                ],
                "undo": history.to_undo,
                "redo": history.to_redo,
                "unsaved": self._journal.fault,
                "news": news and {"text": news.message, "bad": news.failed, "tasks": news.culprits},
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

    def _receive(self, wish: Wish, outcome: Outcome) -> None:
        """Put the solver's line on the board or, if the user has moved on, among the scenarios."""
        with self._lock:
            label, desk, answer = LABELS[wish.goal], self.desk, _answered(wish.line, outcome)
            if answer != wish.line:
                if desk.line == wish.line:
                    desk = replace(desk, line=answer)
                else:
                    name = next(n for k in count(1) if (n := f"{label} {k}") not in desk.scenarios)
                    desk = replace(desk, scenarios={**desk.scenarios, name: answer})
                    aside = f"You edited meanwhile, so this is kept as the scenario “{name}”."
                    outcome = replace(outcome, message=f"{outcome.message} {aside}")
                self._journal.do(Step(label, desk))
                self._advance()
            self._job, self._news = None, outcome


def _answered(line: Line, outcome: Outcome) -> Line:
    if outcome.cycle_time and outcome.cycle_time != line.brief.cycle_time:
        line = rebriefed(line, replace(line.brief, cycle_time=outcome.cycle_time))
    stages = line.stages if outcome.stages is None else outcome.stages
    return replace(line, stages=stages, proof=max(outcome.proof, line.proof, key=Proof.strength))
