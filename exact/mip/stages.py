"""At one cycle time: the fewest stages, and the fewest moves within so many."""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from exact.mip.start import first_plan
from ushape.basics.errors import SolverError
from ushape.bounds.packing import lower_bound
from ushape.model.conflict import misfits
from ushape.model.feasibility import violations
from ushape.model.moves import count_moves
from ushape.model.problem import Plan, Problem

_ABOVE_A_BALANCE = "HiGHS claims a bound above a balance that is already known"


@dataclass
class Knowledge:
    """The best plan so far, and what any plan needs."""

    plan: Plan | None = None
    least_stages: int = 1
    least_moves: int = 0
    interrupted: bool = False

    @contextmanager
    def until_interrupted(self) -> Iterator[None]:
        """End a piece of work at Ctrl-C, and note that."""
        try:
            yield
        except KeyboardInterrupt:
            self.interrupted = True


def fewest_stages(problem: Problem, deadline: float, enough: int | None = None) -> Knowledge:
    """Minimise the stages, or only find out whether there is a plan with `enough` of them.

    The first plan sets the horizon. While the rules leave no balance in it, it grows.
    """
    longest = problem.longest_line
    if any(misfits(problem)):
        return Knowledge(None, longest + 1)
    bound = lower_bound(problem)
    plan = first_plan(problem, bound)
    known = Knowledge(None if violations(problem, plan) else plan, bound - problem.extra_stations)
    most = longest if enough is None else min(enough, longest)
    horizon = min(max(len(plan), known.least_stages), most)
    with known.until_interrupted():
        while known.least_stages <= most and not known.interrupted:
            if known.plan and len(known.plan) <= (enough or known.least_stages):
                break
            optimise(problem, known, horizon, deadline)
            if known.least_stages <= horizon:
                break
            horizon = min(horizon + max(2, horizon // 2), most)
    return known


def optimise(problem: Problem, known: Knowledge, horizon: int, deadline: float) -> None:
    """Improve what is known of the stages with one model of at most `horizon` of them."""
    if time.perf_counter() > deadline:
        return
    from exact.mip.model import Model
    from exact.mip.program import Sizes

    start = known.plan if known.plan and len(known.plan) <= horizon else None
    model = Model(problem, Sizes.tame(problem), horizon)
    for plan, least, interrupted in model.rounds(start, known.least_stages, deadline):
        known.interrupted = interrupted
        known.least_stages = int(max(known.least_stages, min(least, horizon + 1)))
        known.plan = min(filter(None, (known.plan, plan)), key=len, default=None)
        if known.plan and known.least_stages > len(known.plan):
            raise SolverError(_ABOVE_A_BALANCE)


def fewest_moves(
    problem: Problem, known: Knowledge, homes: Sequence[int | None], horizon: int, deadline: float
) -> None:
    """Leave the plan of at most `horizon` stages with the fewest moves, and then stages."""
    from exact.mip.model import Model
    from exact.mip.program import Sizes

    def goals(plan: Plan) -> tuple[int, int]:
        return count_moves(homes, plan), len(plan)

    if known.plan and len(known.plan) > horizon:
        known.plan = None
    if known.interrupted or known.least_stages > horizon:
        return
    with known.until_interrupted():
        model = Model(problem, Sizes.tame(problem), horizon, homes)
        for plan, least, interrupted in model.rounds(known.plan, known.least_stages, deadline):
            known.interrupted = interrupted
            known.plan = min(filter(None, (known.plan, plan)), key=goals, default=None)
            if known.plan and least > goals(known.plan)[0]:
                raise SolverError(_ABOVE_A_BALANCE)
            if least == math.inf:
                known.least_stages = horizon + 1
            else:
                known.least_moves = int(max(known.least_moves, least))


def refuted(problem: Problem, deadline: float, stages: int | None = None) -> bool:
    """Return whether it is proved in the time that no plan exists, or none of so many stages."""
    if time.perf_counter() > deadline:
        return False
    most = min(stages or problem.longest_line, problem.longest_line)
    known = fewest_stages(problem, deadline, most)
    if known.interrupted:
        raise KeyboardInterrupt
    return known.least_stages > most
