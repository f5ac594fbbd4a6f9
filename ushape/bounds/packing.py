"""The quick bounds: bin packing on the reduced problem, which forgets precedence."""

from collections.abc import Iterator, Sequence

from ushape.bounds.limits import limit_bounds
from ushape.bounds.weighting import (
    FEKETE_SCHEPERS_STEPS,
    Weighting,
    fekete_schepers,
    martello_toth,
    packing_weightings,
)
from ushape.model.problem import Problem


def lower_bound(problem: Problem) -> int:
    """Return the best of the quick bounds, in stations."""
    return max(quick_bounds(problem).values())


def quick_bounds(problem: Problem) -> dict[str, int]:
    """Return each quick bound by name, in stations. Rules only add to what a line needs."""
    rests, cycle_time = problem.rests, problem.cycle_time
    dual_feasible = (fekete_schepers(rests, cycle_time, k) for k in FEKETE_SCHEPERS_STEPS)
    stages = {
        "total_time": Weighting(rests, cycle_time).stages,
        "long_tasks": sum(problem.long),
        "halves": fekete_schepers(rests, cycle_time, 1).stages,
        "thirds": fekete_schepers(rests, cycle_time, 2).stages,
        "martello_toth": martello_toth(rests, cycle_time).stages,
        "dual_feasible": max(weighting.stages for weighting in dual_feasible),
        **limit_bounds(problem),
    }
    return {name: max(1, count) + problem.extra_stations for name, count in stages.items()}


def weightings(rests: Sequence[int], long: Sequence[bool], cycle_time: int) -> Iterator[Weighting]:
    """Yield the weightings behind the quick bounds on the time."""
    yield Weighting(rests, cycle_time)
    yield Weighting(long, 1)
    yield from packing_weightings(rests, cycle_time)
