"""With the stations fixed, even out the load per station: the highest first, then the others.

The work is counted in steps, not in seconds, so that a levelled balance is repeatable.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from ushape.model.feasibility import violations
from ushape.model.moves import best_matching
from ushape.model.problem import Plan, Problem
from ushape.search.bounds.windows import Windows
from ushape.search.kernels.level import REST, Effort, Line, even_out
from ushape.search.kernels.problem.tasks import Tasks
from ushape.search.lines.plans import plan_from, stage_layers
from ushape.search.machinery.arrays import choices_for, from_bits, to_bits
from ushape.search.machinery.clock import Clock
from ushape.search.machinery.limit_arrays import stage_sums
from ushape.search.objectives.cycle_time import CycleTimeSearch
from ushape.search.objectives.goals import Goals
from ushape.search.objectives.spans import needs
from ushape.search.objectives.stages import Resources

_STEPS_PER_PROBE = 150_000
_MOST_TASKS_PROBED = 500  # beyond this, one run of the beam is no longer a small share
_TRIES_PER_PAIR, _MOST_TRIES = 100, 3_000_000
_POLISH = 20  # times fewer tries, for each line that a search finds
_NO_GOALS = Goals()


class _HighestLoadSearch(CycleTimeSearch):
    """A peak stays the time that it is at the real cycle time, so only the loads must fall."""

    def _problem_at(self, cycle_time: int) -> Problem:
        problem, peak = super()._problem_at(cycle_time), self._problem.network.limits.peak
        real, shorter = (one.in_units(one.cycle_time) for one in (self._problem, problem))
        return _with_peak(problem, peak and peak * real / shorter)

    def _tightest(self, problem: Problem, plan: Plan) -> int:
        return super()._tightest(_with_peak(problem, None), plan)


def _with_peak(problem: Problem, peak: Fraction | None) -> Problem:
    network = problem.network
    if peak == network.limits.peak:
        return problem
    return replace(problem, network=replace(network, limits=replace(network.limits, peak=peak)))


def lower_the_highest_load(
    problem: Problem, plan: Plan, resources: Resources, clock: Clock
) -> Plan:
    """Return a plan for a shorter cycle time at which every task keeps its stations, if found.

    It is a plan for the given cycle time too, with no station loaded above the shorter one.
    A plan that needs stations by choice is left as it is: another would seldom keep its stages.
    """
    problem = problem.by_the_paper
    if len(problem) > _MOST_TASKS_PROBED or violations(problem, plan):
        return plan
    search = _HighestLoadSearch(problem, plan, len(plan) + problem.extra_stations, resources)
    keeps = (-(-need // problem.stations_for([task])) for task, need in enumerate(needs(problem)))
    search.descend(max(search.least, *keeps), clock, _STEPS_PER_PROBE)
    return search.plan


def spread(
    problem: Problem, plan: Plan, resources: Resources, clock: Clock, goals: Goals = _NO_GOALS
) -> Plan:
    """Return the plan after changes that raise no cost, nor a load above another's former one."""
    rng = np.random.default_rng(resources.seed)
    return exchange(problem, plan, resources, clock, goals, rng, levelling=True)


def exchange(
    problem: Problem,
    plan: Plan,
    resources: Resources,
    clock: Clock,
    goals: Goals,
    rng: np.random.Generator,
    levelling: bool = False,
) -> Plan:
    """Return the plan after moves and swaps that lower its cost or even out its loads."""
    tasks, count = resources.precedence.tasks(problem), len(problem)
    tries = min(_TRIES_PER_PAIR * count**2, _MOST_TRIES) // (1 if levelling else _POLISH)
    effort = Effort(tries, int(rng.integers(2**62)), levelling, clock.stop)
    goals = goals._replace(crossings=goals.crossings or bool(problem.crossing))
    line = _line(problem, plan, tasks, goals)
    costs = goals.arrays(problem, tasks, 0, 1, rng)
    even_out(tasks, Windows(problem).arrays(), costs, line, effort)
    if not (goals.crossings or tasks.limits.legs_matter):
        return plan_from(problem, list(map(from_bits, line.members)))
    legs: list[list[int]] = [[] for _ in range(2 * len(plan))]
    for task, position in enumerate(line.position.tolist()):
        legs[position].append(task)
    return list(zip(legs[: len(plan)], reversed(legs), strict=False))


def _line(problem: Problem, plan: Plan, tasks: Tasks, goals: Goals) -> Line:
    count = len(problem)
    position, last = np.empty(count, np.int64), 2 * len(plan) - 1
    for stage, (front, back) in enumerate(plan):
        position[list(front)], position[list(back)] = stage, last - stage
    loads = [[*front, *back] for front, back in plan]
    times = np.array(problem.times, float)
    extra, layers = np.array(problem.full_stations, float), stage_layers(problem, plan)
    homes = goals.homes or []
    matching = best_matching(homes, plan) if homes else {}
    counts = np.array(
        [
            (tasks.rests[load].sum(), tasks.long[load].sum(), *map(len, legs))
            for load, legs in zip(loads, plan, strict=True)
        ],
        np.int64,
    )
    counts[:, REST] -= (np.array(layers) - 1) * tasks.cycle_time
    return Line(
        times=times,
        extra=extra,
        position=position,
        stays_in=np.array([-1 if h is None else matching.get(h, -1) for h in homes], np.int64),
        members=to_bits((sum(1 << task for task in load) for load in loads), count),
        layers=np.array(layers, np.int64),
        counts=counts,
        sums=stage_sums(tasks.limits, plan, choices_for(tasks, layers)),
        load=np.array([times[load].sum() for load in loads]),
        stations=np.array([extra[load].sum() for load in loads]) + layers,
    )
