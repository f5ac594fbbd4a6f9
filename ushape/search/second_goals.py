"""Among lines with equally few stations, choose: by moves, stages, tidiness, and level loads.

Each goal is a phase that starts from the line of the one before, and keeps what that has reached.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from ushape.model.holding import stations_of
from ushape.model.moves import count_moves
from ushape.model.problem import Plan, Problem
from ushape.search.driver import Driver
from ushape.search.lines.plans import further_stations, is_searchable, layers_in
from ushape.search.machinery.clock import Clock

if TYPE_CHECKING:
    from ushape.search.objectives.goals import Goals
    from ushape.search.objectives.stages import Resources

Homes = Sequence[int | None]

_CROSSINGS_SHARE = 0.6  # of the time that is left, for each of their two searches
_SPLITS_PATIENCE = 3_000_000  # steps without a gain, after which related work is left as it is
_STAGES_PATIENCE, _PATIENT_TASKS = 10_000, 100  # the same for each task, and for at least so many
_PAPER_STEPS = 500_000  # in search of a line that needs no stations by choice


class Chosen(NamedTuple):
    """A plan, and a lower bound on the goal by which it was chosen."""

    plan: Plan
    bound: int


def fewest_moves(
    driver: Driver,
    problem: Problem,
    homes: Homes,
    start: Chosen,
    *,
    layers: int | None = None,
    share: float = 1,
    patience: float = math.inf,
) -> Chosen:
    """Minimise the moves within so many `layers`; by default, in as few as can be found."""
    if count_moves(homes, start.plan) <= start.bound:
        return start
    with driver.until_interrupted():
        if resources := _resources(driver, problem):
            from ushape.search.objectives.moves import MovesSearch

            search = MovesSearch(problem, resources, homes, start.plan, layers)
            beam = search.beam
            beam.assume(start.bound)
            driver.run(
                lambda clock: search.finish(clock, patience),
                lambda: (beam.value, beam.bound),
                share,
            )
            return Chosen(beam.plan, beam.bound)
    return start


def most_stages(
    driver: Driver, problem: Problem, plan: Plan, homes: Homes | None = None, share: float = 1
) -> Plan:
    """Maximise the stages, with no more stations or moves. They vary only by choice."""
    with driver.until_interrupted():
        if further_stations(problem, plan) and (resources := _resources(driver, problem)):
            from ushape.search.objectives.goals import Goals
            from ushape.search.objectives.stages import StageSearch

            paper = problem.by_the_paper
            stages = stations_of(problem, plan) - paper.extra_stations
            if stages > len(plan) and not homes:  # the first goal's search finds such a line sooner
                search = StageSearch(paper, resources, limit=stages)
                driver.run(partial(search.finish, steps=_PAPER_STEPS), share=share / 2)
                plan = search.findings.plan or plan
            goals = Goals(homes, further=True)
            patience = _STAGES_PATIENCE * max(len(problem), _PATIENT_TASKS)
            plan, _ = _cheapest(driver, problem, Chosen(plan, 0), goals, share, patience)
    return plan


def tidied(driver: Driver, problem: Problem, plan: Plan, homes: Homes | None) -> Chosen:
    """Minimise the stages that cross the U, and then the direct arcs between stages."""
    chosen = Chosen(plan, 0)
    with driver.until_interrupted():
        if driver.resources(problem):
            from ushape.search.objectives.goals import Goals

            if _crossings(plan):
                chosen = _straightened(driver, problem, plan, homes, _CROSSINGS_SHARE)
            goals = Goals(homes, further=problem.by_choice, crossings=True)
            chosen = _cheapest(driver, problem, chosen, goals, _CROSSINGS_SHARE)
            splits, start = goals._replace(splits=True), Chosen(chosen.plan, 0)
            plan, _ = _cheapest(driver, problem, start, splits, 1, _SPLITS_PATIENCE)
            chosen = Chosen(plan, min(chosen.bound, _crossings(plan)))
    return chosen


def _cheapest(
    driver: Driver,
    problem: Problem,
    start: Chosen,
    goals: Goals,
    share: float,
    patience: float = math.inf,
) -> Chosen:
    if (resources := _resources(driver, problem)) is None:
        return start
    from ushape.search.objectives.cheapest import CheapestSearch

    folded = not (_is_placed(problem) or any(back for _, back in start.plan))
    if folded and goals.crossings and not goals.homes:
        problem = replace(problem, layout="straight")  # as good, and half the choices
    search = CheapestSearch(problem, resources, goals, start.plan)
    search.assume(start.bound)
    driver.run(lambda clock: search.finish(clock, patience), share=share)
    return Chosen(search.plan, search.bound)


def _straightened(
    driver: Driver, problem: Problem, plan: Plan, homes: Homes | None, share: float
) -> Chosen:
    """Look for a straight line, which the first goal's search finds or refutes far sooner.

    A line without crossings is a straight one that is folded, unless rules name its places.
    """
    if homes or (resources := _resources(driver, problem)) is None:
        return Chosen(plan, 0)
    from ushape.search.objectives.findings import Verdict
    from ushape.search.objectives.stages import StageSearch

    layers = layers_in(problem, plan)
    search = StageSearch(replace(problem, layout="straight"), resources, limit=layers)
    driver.run(search.finish, share=share)
    verdict, straight = search.findings.verdict()
    if straight and problem.by_choice:
        straight = most_stages(driver, search.problem, straight, share=share)
        if len(straight) < len(plan) and layers_in(problem, straight) == layers:
            straight = None
    return Chosen(straight or plan, int(verdict is Verdict.REFUTED and not _is_placed(problem)))


def straight_stations(driver: Driver, problem: Problem, plan: Plan, bound: int) -> int | None:
    """Return the fewest stations of a straight line, if they and the U's can be proved."""
    least = bound - problem.extra_stations
    if layers_in(problem, plan) > least:
        return None
    if not (_crossings(plan) or _is_placed(problem)):
        return bound
    with driver.until_interrupted():
        if resources := driver.resources(problem):
            from ushape.search.objectives.stages import StageSearch

            search = StageSearch(replace(problem, layout="straight"), resources, least)
            driver.run(search.finish)
            if search.findings.done and search.findings.plan:
                return stations_of(problem, search.findings.plan)
    return None


def levelled(
    driver: Driver,
    problem: Problem,
    plan: Plan,
    *,
    homes: Homes | None = None,
    tidy: bool = False,
    anew: bool = True,
) -> Plan:
    """Even out the loads. Where no goal came before, a line may be built `anew` for it."""
    plans = [plan]
    with driver.until_interrupted():
        if driver.settings.level and plan[1:] and (resources := driver.resources(problem)):
            from ushape.search.objectives.goals import Goals
            from ushape.search.objectives.level import lower_the_highest_load, spread

            goals = Goals(homes, crossings=tidy, splits=tidy)

            def work(clock: Clock) -> None:
                plans.append(spread(problem, plan, resources, clock, goals))
                if anew and not any(goals):
                    lower = lower_the_highest_load(problem, plans[-1], resources, clock)
                    plans.append(spread(problem, lower, resources, clock))

            driver.run_last(work)
    return plans[-1]


def _resources(driver: Driver, problem: Problem) -> Resources | None:
    """Return what a search for a second goal needs, or None if there can be none."""
    return driver.resources(problem) if is_searchable(problem) else None


def _crossings(plan: Plan) -> int:
    return sum(bool(front and back) for front, back in plan)


def _is_placed(problem: Problem) -> bool:
    rules = problem.network.rules
    return bool(rules.fixed_stage or rules.fixed_side)
