"""The whole model, and the loop that solves it until a solution passes the exact check."""

import math
import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exact.mip import highs
from exact.mip.limits import LimitRows
from exact.mip.moves import MoveRows
from exact.mip.program import Program, Sizes
from ushape.model.holding import Holding
from ushape.model.problem import Plan, Problem

_TOLERANCE = 1e-3  # on the solver's bound, before it is rounded up


class Round(NamedTuple):
    """What one run of HiGHS adds."""

    plan: Plan | None
    least: float  # stages, or moves if there is a line today; whole, or inf if there is no plan
    interrupted: bool


class Model:
    """The fewest stages of at most `horizon`, or with `homes` the fewest moves and then stages."""

    def __init__(
        self,
        problem: Problem,
        sizes: Sizes,
        horizon: int,
        homes: Sequence[int | None] | None = None,
    ) -> None:
        self.program = Program(problem, sizes, horizon)
        self._limits = LimitRows(self.program)
        self._moves = None if homes is None else MoveRows(self.program, homes)
        self._parts: list[Program | LimitRows | MoveRows] = [self.program, self._limits]
        self._parts += [self._moves] if self._moves else []
        self.program.lp += (self._moves or self.program).objective

    def build(self, deadline: float = math.inf) -> bool:
        """Add all rows, and return whether the time was enough."""
        for part in self._parts:
            for row in part.rows():
                self.program.lp += row
                if time.perf_counter() > deadline:
                    return False
        return True

    def rounds(self, start: Plan | None, least_stages: int, deadline: float) -> Iterator[Round]:
        """Build and solve. Where rounded coefficients let a stage pass, forbid it and go on."""
        program = self.program
        if not self.build(deadline):
            return
        program.lp += program.open[least_stages - 1] == 1
        values: dict[str, int] = {}
        for part in self._parts if start else ():
            values |= part.values_of(start or [])
        while True:
            outcome = highs.run(program.lp, values, deadline)
            plan = None if outcome.values is None else program.plan_of(outcome.values)
            too_full = [legs for legs in plan or () if not Holding.of(program.problem, *legs).fits]
            yield Round(None if too_full else plan, self._least(outcome.bound), outcome.interrupted)
            if not too_full or outcome.interrupted or time.perf_counter() > deadline:
                return
            for legs in too_full:
                for row in self._limits.forbidding(*legs):
                    program.lp += row

    def _least(self, bound: float) -> float:
        """Return what a bound on the objective says of the stages, or of the moves."""
        if not math.isfinite(bound):
            return bound
        whole, program = math.ceil(bound - _TOLERANCE), self.program
        if self._moves:
            return whole // self._moves.weight
        return whole - sum(program.sizes.stations) + len(program.tasks)
