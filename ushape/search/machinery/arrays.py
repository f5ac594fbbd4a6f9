"""From a problem to the arrays that the kernels work on."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from ushape.model.closure import essential
from ushape.model.network import Network
from ushape.model.problem import Problem
from ushape.search.kernels.bits import Bits, Flags, Ints
from ushape.search.kernels.problem.tasks import Tasks
from ushape.search.machinery.limit_arrays import limit_arrays, rests_with_margins


def words_for(count: int) -> int:
    """Return the 64-bit words that a set of up to `count` members takes."""
    return (count + 63) // 64


def to_bits(sets: Iterable[int], count: int) -> Bits:
    """Return bitsets of `count` tasks as the rows of an array."""
    words = words_for(count)
    packed = bytearray().join(tasks.to_bytes(8 * words, "little") for tasks in sets)
    return np.frombuffer(packed, "<u8").astype(np.uint64, copy=False).reshape(-1, words)


def from_bits(bits: Bits) -> int:
    """Return one row as a bitset."""
    return int.from_bytes(bits.astype("<u8").tobytes(), "little")


def to_flags(bits: Bits, count: int) -> Flags:
    """Return the words of the last axis as `count` truth values."""
    octets = bits.astype("<u8").view(np.uint8)
    return np.unpackbits(octets, axis=-1, count=count, bitorder="little").view(bool)


def choices_for(tasks: Tasks, layers: Sequence[int]) -> Ints:
    """Return the place of each number of layers among the `choices`, or of the next smaller."""
    return np.searchsorted(tasks.choices, layers, "right").astype(np.int64) - 1


class Precedence:
    """The arrays of a network that hold for every cycle time."""

    def __init__(self, network: Network) -> None:
        count = len(network)
        beyond = (network.descendants, network.ancestors)
        onward = [
            essential(network.successors, network.descendants),
            essential(network.predecessors, network.ancestors),
        ]
        self.first = np.array([np.cumsum([0, *map(len, side)]) for side in onward], np.int64)
        self.neighbours = np.array([t for side in onward for run in side for t in run], np.int64)
        self.first[1] += self.first[0, -1]
        self.beyond = to_bits([*beyond[0], *beyond[1]], count).reshape(2, count, -1)
        self.reach = np.array([[tasks.bit_count() for tasks in side] for side in beyond])

    def reversed(self, tasks: Tasks) -> Tasks:
        """Return the same tasks with every arc turned round."""
        return tasks._replace(first=self.first[::-1].copy(), beyond=self._beyond_reversed)

    @cached_property
    def _beyond_reversed(self) -> Bits:
        return self.beyond[::-1].copy()

    def tasks(self, problem: Problem) -> Tasks:
        """Return the reduced problem, in the largest unit that keeps its rests whole."""
        sizes, cycle_time = problem.rests, problem.cycle_time
        if problem.network.limits.z:
            sizes, cycle_time = rests_with_margins(problem)
        rests, long = np.array(sizes, np.int64), np.array(problem.reduced)
        # Several layers add up their fractions of a unit, so then the unit divides a layer too.
        unit = math.gcd(int(np.gcd.reduce(rests)), cycle_time if problem.by_choice else 0) or 1
        by_rank = np.lexsort((self.reach.max(axis=0), long, rests)).astype(np.int64)
        return Tasks(
            rests=rests // unit,
            long=long,
            cycle_time=max(1, min(cycle_time, int(rests.sum())) // unit),
            sides=2 if problem.layout == "u" else 1,
            first=self.first,
            neighbours=self.neighbours,
            beyond=self.beyond,
            rank=np.argsort(by_rank).astype(np.int64),
            limits=limit_arrays(problem, Fraction(cycle_time, unit)),
            choices=np.array(problem.layer_choices, np.int64),
            most_layers=_most_layers(problem),
            max_parallel=problem.network.limits.max_parallel,
            forces=_forced_layers(problem),
        )


def _most_layers(problem: Problem) -> Ints:
    most = np.where(problem.reduced, 1, problem.most_layers).astype(np.int64)
    for task, cap in problem.network.rules.caps.items():
        most[task] = min(int(most[task]), cap)
    return most


def _forced_layers(problem: Problem) -> Ints:
    forced, max_parallel = np.zeros(len(problem), np.int64), problem.network.limits.max_parallel
    if problem.most_layers > max_parallel:
        stations = np.array([problem.stations_for([task]) for task in range(len(problem))])
        forced += np.where((stations > max_parallel) & ~np.array(problem.reduced), stations, 0)
    return forced
