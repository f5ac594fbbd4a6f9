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
    layers = {
        "total_time": Weighting(rests, cycle_time).stages,
        "long_tasks": sum(problem.reduced),
        **(_several_sizes(problem) if problem.most_layers > 1 else _one_size(rests, cycle_time)),
        **limit_bounds(problem),
    }
    return {name: max(1, count) + problem.extra_stations for name, count in layers.items()}


def _one_size(rests: Sequence[int], cycle_time: int) -> dict[str, int]:
    dual_feasible = (fekete_schepers(rests, cycle_time, k) for k in FEKETE_SCHEPERS_STEPS)
    return {
        "halves": fekete_schepers(rests, cycle_time, 1).stages,
        "thirds": fekete_schepers(rests, cycle_time, 2).stages,
        "martello_toth": martello_toth(rests, cycle_time).stages,
        "dual_feasible": max(weighting.stages for weighting in dual_feasible),
    }


def _several_sizes(problem: Problem) -> dict[str, int]:
    """The bounds for one size fail where a stage has a choice: 6, 6 and 6 fit two layers of 10."""
    best = next(packing_weightings(problem.rests, problem.cycle_time, problem.most_layers))
    longest = problem.stations_for(range(len(problem)))
    return {"whole_parts": best.stages, "longest_task": longest - problem.extra_stations}


def weightings(
    rests: Sequence[int], reduced: Sequence[bool], cycle_time: int, most_layers: int = 1
) -> Iterator[Weighting]:
    """Yield the weightings behind the quick bounds on the time."""
    yield Weighting(rests, cycle_time)
    yield Weighting(reduced, 1)
    yield from packing_weightings(rests, cycle_time, most_layers)
