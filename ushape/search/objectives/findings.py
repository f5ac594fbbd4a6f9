"""What a search for the fewest stations has found out: its best line, and its bound."""

from enum import Enum, auto
from threading import Lock

from ushape.model.feasibility import violations
from ushape.model.problem import Plan, Problem
from ushape.search.lines.plans import ample_layers, layers_in


class Verdict(Enum):
    """What is known about a plan within the limit."""

    FOUND = auto()
    REFUTED = auto()
    OPEN = auto()


class Findings:
    """The best `plan` so far, and the layers that any plan needs at `least`. For any thread.

    With a `limit`, only plans of at most so many layers count, and the first one is enough.
    """

    def __init__(self, problem: Problem, least: int, plan: Plan | None, limit: int | None) -> None:
        self._problem, self._lock = problem, Lock()
        self.least, self.plan, self.limit = least, plan, limit
        most = ample_layers(problem) if plan is None else layers_in(problem, plan) - 1
        self.most = most if limit is None else min(most, limit)  # that a plan of use can have

    @property
    def done(self) -> bool:
        """Whether nothing is left to find out."""
        return (self.limit is not None and self.plan is not None) or self.least > self.most

    def verdict(self) -> tuple[Verdict, Plan | None]:
        """Return whether there is a plan, and that plan, as they stand at one moment."""
        with self._lock:
            if self.plan is not None:
                return Verdict.FOUND, self.plan
            return Verdict.REFUTED if self.done else Verdict.OPEN, None

    def offer(self, plan: Plan) -> None:
        """Keep a better plan. Only the exact check can judge a margin that is very close."""
        if not (self._problem.network.limits.z and violations(self._problem, plan)):
            with self._lock:
                if (layers := layers_in(self._problem, plan)) <= self.most:
                    self.plan, self.most = plan, layers - 1

    def refute(self, layers: int) -> None:
        """Note that no plan has so few layers."""
        with self._lock:
            self.least = max(self.least, layers + 1)
