"""What a search for the fewest stations has found out: its best line, and its bound."""

from enum import Enum, auto
from threading import Lock

from ushape.model.feasibility import violations
from ushape.model.problem import Plan, Problem


class Verdict(Enum):
    """What is known about a plan within the limit."""

    FOUND = auto()
    REFUTED = auto()
    OPEN = auto()


class Findings:
    """The best `plan` so far, and the stages that any plan needs at `least`. For any thread.

    With a `limit`, only plans of at most so many stages count, and the first one is enough.
    """

    def __init__(self, problem: Problem, least: int, plan: Plan | None, limit: int | None) -> None:
        self._problem, self._lock = problem, Lock()
        self.least, self.plan, self.limit = least, plan, limit

    @property
    def most(self) -> int:
        """The most stages that a plan can have and be of use."""
        most = self._problem.longest_line if self.plan is None else len(self.plan) - 1
        return most if self.limit is None else min(most, self.limit)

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
                if len(plan) <= self.most:
                    self.plan = plan

    def refute(self, stages: int) -> None:
        """Note that no plan has so few stages."""
        with self._lock:
            self.least = max(self.least, stages + 1)
