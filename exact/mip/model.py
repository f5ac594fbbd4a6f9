"""The whole model, and the loop that solves it until a solution passes the exact check."""

import math
import time
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import pulp

from exact.mip import highs
from exact.mip.limits import LimitRows
from exact.mip.moves import MoveRows
from exact.mip.program import Program, Sizes
from exact.mip.start import layers_of
from ushape.model.holding import Holding
from ushape.model.problem import Plan, Problem

_TOLERANCE = 1e-3  # on the solver's bound, before it is rounded up


class Round(NamedTuple):
    """What one run of HiGHS adds."""

    plan: Plan | None
    least: float  # layers, or moves if there is a line today; whole, or inf if there is no plan
    interrupted: bool


class Model:
    """A line of at most `horizon` layers: the fewest, or with `homes` first the fewest moves.

    With `settled_moves`, those goals are settled, and it is the line with the most stages.
    """

    def __init__(
        self,
        problem: Problem,
        sizes: Sizes,
        horizon: int,
        homes: Sequence[int | None] | None = None,
        settled_moves: int | None = None,
    ) -> None:
        self.program = program = Program(problem, sizes, horizon)
        self._limits = LimitRows(program)
        self._moves = None if homes is None else MoveRows(program, homes)
        self._parts: list[Program | LimitRows | MoveRows] = [program, self._limits]
        self._parts += [self._moves] if self._moves else []
        if settled_moves is None:
            program.lp += (self._moves or program).objective
        else:
            program.lp += program.objective - pulp.lpSum(program.open)
            if self._moves:
                program.lp += self._moves.moves <= settled_moves

    def build(self, deadline: float = math.inf) -> bool:
        """Add all rows, and return whether the time was enough."""
        for part in self._parts:
            for row in part.rows():
                self.program.lp += row
                if time.perf_counter() > deadline:
                    return False
        return True

    def rounds(self, start: Plan | None, least_layers: int, deadline: float) -> Iterator[Round]:
        """Build and solve. Where rounded coefficients let a wrong plan pass, bar it and go on."""
        program = self.program
        if not self.build(deadline):
            return
        if program.problem.by_choice:
            program.lp += pulp.lpSum(program.layers) >= least_layers
        else:
            program.lp += program.open[least_layers - 1] == 1
        values: dict[str, int] = {}
        for part in self._parts if start else ():
            values |= part.values_of(start or [])
        while True:
            outcome = highs.run(program.lp, values, deadline)
            plan, repairs = None, []
            if outcome.values is not None:
                plan = program.plan_of(outcome.values)
                repairs = self._repairs(plan, outcome.values)
            yield Round(None if repairs else plan, self._least(outcome.bound), outcome.interrupted)
            if not repairs or outcome.interrupted or time.perf_counter() > deadline:
                return
            for row in repairs:
                program.lp += row

    def _repairs(self, plan: Plan, values: dict[str, float]) -> list[Any]:
        """Return rows against stages that are too full, or that need more stations than counted."""
        problem = self.program.problem
        if too_full := [legs for legs in plan if not Holding.of(problem, *legs).fits]:
            return [row for legs in too_full for row in self._limits.forbidding(*legs)]
        counted = round(sum(values[layers.name] for layers in self.program.layers))
        if layers_of(problem, plan) > counted:
            return [row for legs in plan for row in self._limits.charging(*legs)]
        return []

    def _least(self, bound: float) -> float:
        """Return what a bound on the objective says of the layers, or of the moves."""
        if not math.isfinite(bound):
            return bound
        whole = math.ceil(bound - _TOLERANCE)
        if self._moves:
            return whole // self._moves.weight
        return whole - sum(self.program.sizes.full)
