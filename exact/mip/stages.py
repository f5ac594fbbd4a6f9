"""At one cycle time: the fewest layers, the fewest moves within so many, and the most stages.

The stations are the layers and a constant. By the paper's rule, each stage is one layer.
"""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

from exact.mip.start import first_plan, layers_of
from ushape.basics.errors import SolverError
from ushape.bounds.packing import lower_bound
from ushape.model.conflict import misfits
from ushape.model.feasibility import violations
from ushape.model.moves import count_moves
from ushape.model.problem import Plan, Problem

_ABOVE_A_BALANCE = "HiGHS claims a bound above a balance that is already known"
_GROWTH = 1.5  # of a horizon in which no balance exists
_LEAST_GROWTH = 2  # layers


@dataclass
class Knowledge:
    """The best plan so far, and what any plan needs."""

    plan: Plan | None = None
    least_layers: int = 1
    least_moves: int = 0
    interrupted: bool = False

    @contextmanager
    def until_interrupted(self) -> Iterator[None]:
        """End a piece of work at Ctrl-C, and note that."""
        try:
            yield
        except KeyboardInterrupt:
            self.interrupted = True


def widest_horizon(problem: Problem) -> int:
    """Return a number of layers that is enough if any is."""
    return problem.longest_line * problem.most_layers


def fewest_layers(problem: Problem, deadline: float, enough: int | None = None) -> Knowledge:
    """Minimise the layers, or only find out whether there is a plan with `enough` of them.

    The first plan sets the horizon. While the rules leave no balance in it, it grows.
    """
    longest = widest_horizon(problem)
    if any(misfits(problem)):
        return Knowledge(None, longest + 1)
    bound = lower_bound(problem)
    plan = first_plan(problem, bound)
    known = Knowledge(None if violations(problem, plan) else plan, bound - problem.extra_stations)
    most = longest if enough is None else min(enough, longest)
    horizon = min(max(layers_of(problem, plan), known.least_layers), most)
    with known.until_interrupted():
        while known.least_layers <= most and not known.interrupted:
            if known.plan and layers_of(problem, known.plan) <= (enough or known.least_layers):
                break
            optimise(problem, known, horizon, deadline)
            if known.least_layers <= horizon:
                break
            horizon = min(max(horizon + _LEAST_GROWTH, int(horizon * _GROWTH)), most)
    return known


def optimise(problem: Problem, known: Knowledge, horizon: int, deadline: float) -> None:
    """Improve what is known of the layers with one model of at most `horizon` of them."""
    if time.perf_counter() > deadline:
        return
    from exact.mip.model import Model
    from exact.mip.program import Sizes

    layers = partial(layers_of, problem)
    start = known.plan if known.plan and layers(known.plan) <= horizon else None
    model = Model(problem, Sizes.tame(problem), horizon)
    for plan, least, interrupted in model.rounds(start, known.least_layers, deadline):
        known.interrupted = interrupted
        known.least_layers = int(max(known.least_layers, min(least, horizon + 1)))
        known.plan = min(filter(None, (known.plan, plan)), key=layers, default=None)
        if known.plan and known.least_layers > layers(known.plan):
            raise SolverError(_ABOVE_A_BALANCE)


def fewest_moves(
    problem: Problem, known: Knowledge, homes: Sequence[int | None], horizon: int, deadline: float
) -> None:
    """Leave the plan of at most `horizon` layers with the fewest moves, and then layers."""
    from exact.mip.model import Model
    from exact.mip.program import Sizes

    def goals(plan: Plan) -> tuple[int, int]:
        return count_moves(homes, plan), layers_of(problem, plan)

    if known.plan and layers_of(problem, known.plan) > horizon:
        known.plan = None
    if known.interrupted or known.least_layers > horizon:
        return
    with known.until_interrupted():
        model = Model(problem, Sizes.tame(problem), horizon, homes)
        for plan, least, interrupted in model.rounds(known.plan, known.least_layers, deadline):
            known.interrupted = interrupted
            known.plan = min(filter(None, (known.plan, plan)), key=goals, default=None)
            if known.plan and least > goals(known.plan)[0]:
                raise SolverError(_ABOVE_A_BALANCE)
            if least == math.inf:
                known.least_layers = horizon + 1
            else:
                known.least_moves = int(max(known.least_moves, least))


def most_stages(
    problem: Problem, known: Knowledge, deadline: float, homes: Sequence[int | None] | None = None
) -> None:
    """Leave the plan with the most stages, among those with no more layers and no more moves."""
    if not known.plan or known.interrupted or time.perf_counter() > deadline:
        return
    if (horizon := layers_of(problem, known.plan)) == len(known.plan):
        return  # no stage has stations by choice
    from exact.mip.model import Model
    from exact.mip.program import Sizes

    def goals(plan: Plan) -> tuple[int, int, int]:
        return count_moves(homes, plan) if homes else 0, layers_of(problem, plan), -len(plan)

    with known.until_interrupted():
        model = Model(problem, Sizes.tame(problem), horizon, homes, goals(known.plan)[0])
        for plan, _, interrupted in model.rounds(known.plan, known.least_layers, deadline):
            known.interrupted = interrupted
            known.plan = min(filter(None, (known.plan, plan)), key=goals)


def refuted(problem: Problem, deadline: float, layers: int | None = None) -> bool:
    """Return whether it is proved in the time that no plan exists, or none of so many layers."""
    if time.perf_counter() > deadline:
        return False
    most = min(layers or widest_horizon(problem), widest_horizon(problem))
    known = fewest_layers(problem, deadline, most)
    if known.interrupted:
        raise KeyboardInterrupt
    return known.least_layers > most
