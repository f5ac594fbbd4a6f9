"""Weightings, and those of bin packing.

A weighting gives each task a weight such that no stage can hold more than `capacity`. Any set of
tasks then needs at least ceil(its weight / capacity) stages, so the search can use the same weights
for the tasks that remain at any of its states.

With stations by choice, read *layer* for stage (see `Problem`): a stage of two layers may hold
twice the capacity.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

FEKETE_SCHEPERS_STEPS = range(3, 7)  # steps 1 and 2 are the halves and the thirds

# Sizes of a part, as shares of a layer, from a seventh to one and a half.
_PARTS = sorted({Fraction(a, b) for a in range(1, 5) for b in range(1, 8) if 2 * a <= 3 * b})
_PARTS_KEPT = 4


class Weighting(NamedTuple):
    """Weights of the tasks, and the most that one stage can hold."""

    weights: Sequence[int]
    capacity: int

    @property
    def stages(self) -> int:
        """The stages that all tasks need."""
        return -(-sum(self.weights) // self.capacity)


def packing_weightings(
    sizes: Sequence[int], capacity: int, most_layers: int = 1
) -> Iterator[Weighting]:
    """Yield the weightings, beside the sizes themselves, of any quantity with a capacity."""
    if most_layers > 1:
        parts = (part for part in _PARTS if part < most_layers)
        found = [whole_parts(sizes, capacity, part, most_layers) for part in parts]
        found.sort(key=lambda one: Fraction(sum(one.weights), one.capacity), reverse=True)
        yield from found[:_PARTS_KEPT]
        return
    yield martello_toth(sizes, capacity)
    for k in (1, 2, *FEKETE_SCHEPERS_STEPS):
        yield fekete_schepers(sizes, capacity, k)


def fekete_schepers(rests: Sequence[int], cycle_time: int, k: int) -> Weighting:
    """The dual feasible function u(k) of Fekete and Schepers.

    Cut the cycle time into k + 1 parts. A rest of exactly j parts weighs j / (k + 1); any other
    weighs 1 / k for each whole part. A stage with a rest of the second kind has at most k whole
    parts, and a stage without one has its true size, so neither weighs more than 1. With k = 1
    this counts the tasks above a half; with k = 2 it is the bound of thirds.
    """
    parts = k + 1
    return Weighting(
        [r * parts // cycle_time * (parts if r * parts % cycle_time else k) for r in rests],
        k * parts,
    )


def whole_parts(sizes: Sequence[int], capacity: int, part: Fraction, most_layers: int) -> Weighting:
    """Weigh a size by the whole parts that it exceeds. `part` is a share of one layer's capacity.

    The sizes in a stage exceed all their parts together, so a stage of L layers holds fewer than
    L / part of them. For each layer that is most in one of the widest stages: adding
    `part.numerator` layers adds parts at the full rate, which no stage reaches.
    """
    above, below = part.as_integer_ratio()

    def exceeded(size: int) -> int:
        return max(0, (size * below - 1) // (capacity * above))

    widest = range(max(1, most_layers - above + 1), most_layers + 1)
    rate = max(Fraction(exceeded(layers * capacity), layers) for layers in widest)
    return Weighting([exceeded(size) * rate.denominator for size in sizes], rate.numerator)


def martello_toth(rests: Sequence[int], cycle_time: int) -> Weighting:
    """The bound L2 of Martello and Toth, at its best threshold.

    For a threshold e of at most half a cycle time (rounded up), a rest above C - e shares its stage
    only with rests below e. So it may weigh a whole stage if those weigh nothing.
    """
    ordered = sorted(rests)
    below = [0, *accumulate(ordered)]

    def total(threshold: int) -> int:
        first, last = bisect_left(ordered, threshold), bisect_right(ordered, cycle_time - threshold)
        return below[last] - below[first] + (len(ordered) - last) * cycle_time

    half = (cycle_time + 1) // 2
    best = max({half, *ordered[: bisect_right(ordered, half)]}, key=total)
    return Weighting(
        [0 if rest < best else cycle_time if rest > cycle_time - best else rest for rest in rests],
        cycle_time,
    )
