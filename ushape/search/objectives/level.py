"""With the stations fixed, even out the load per station: the highest first, then the others.

The work is counted in steps, not in seconds, so that a levelled balance is repeatable.
"""

import numpy as np

from ushape.model.problem import Plan, Problem
from ushape.search.bounds.windows import Windows
from ushape.search.kernels.level import Line, even_out
from ushape.search.lines.beam import plan_from
from ushape.search.machinery.arrays import from_bits, to_bits
from ushape.search.machinery.clock import Clock
from ushape.search.machinery.limit_arrays import stage_sums
from ushape.search.objectives.cycle_time import CycleTimeSearch
from ushape.search.objectives.spans import needs
from ushape.search.objectives.stages import Resources

_STEPS_PER_PROBE = 150_000
_MOST_TASKS_PROBED = 500  # beyond this, one run of the beam is no longer a small share
_MOST_TRIES = 3_000_000


def lower_the_peak(problem: Problem, plan: Plan, resources: Resources, clock: Clock) -> Plan:
    """Return a plan for a shorter cycle time at which every task keeps its stations, if found.

    It is a plan for the given cycle time too, with no station loaded above the shorter one.
    """
    if len(problem) > _MOST_TASKS_PROBED:
        return plan
    search = CycleTimeSearch(problem, plan, len(plan) + problem.extra_stations, resources)
    keeps = (-(-need // problem.stations_for([task])) for task, need in enumerate(needs(problem)))
    search.descend(max(search.least, *keeps), clock, _STEPS_PER_PROBE)
    return search.plan


def spread(problem: Problem, plan: Plan, resources: Resources, clock: Clock) -> Plan:
    """Return the plan after local changes that raise no stage above another's former load."""
    tasks, count = resources.precedence.tasks(problem), len(problem)
    position, last = np.empty(count, np.int64), 2 * len(plan) - 1
    for stage, (front, back) in enumerate(plan):
        position[list(front)], position[list(back)] = stage, last - stage
    loads = [[*front, *back] for front, back in plan]
    times = np.array(problem.times, float)
    extra = np.array([problem.stations_for([task]) - 1 for task in range(count)], float)
    line = Line(
        times=times,
        extra=extra,
        position=position,
        members=to_bits((sum(1 << task for task in load) for load in loads), count),
        size=np.array(list(map(len, loads)), np.int64),
        long_count=np.array([tasks.long[load].sum() for load in loads], np.int64),
        rest=np.array([tasks.rests[load].sum() for load in loads], np.int64),
        sums=stage_sums(tasks.limits, plan),
        load=np.array([times[load].sum() for load in loads]),
        stations=np.array([1 + extra[load].sum() for load in loads]),
    )
    seed = int(np.random.default_rng(resources.seed).integers(2**62))
    tries = min(100 * count**2, _MOST_TRIES)
    even_out(tasks, Windows(problem).arrays(), line, tries, seed, clock.stop)
    if not tasks.limits.legs_matter:
        return plan_from(problem, list(map(from_bits, line.members)))
    at = [np.flatnonzero(position == place).tolist() for place in range(last + 1)]
    return [(at[stage], at[last - stage]) for stage in range(len(plan))]
