"""Ancestors and descendants of every task, as bitsets: bit i of an int stands for task i."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import or_

_FEW = 10  # up to here, adding values one by one is faster than counting digits


def sweep(order: Iterable[int], neighbours: Sequence[Sequence[int]]) -> list[int]:
    """Return for each task all that is reached by way of `neighbours`.

    `order` lists every task after its neighbours: the topological order with predecessors gives
    the ancestors, and its reverse with successors the descendants.
    """
    reached = [0] * len(neighbours)
    for task in order:
        tasks = 0
        for neighbour in neighbours[task]:
            tasks |= reached[neighbour] | 1 << neighbour
        reached[task] = tasks
    return reached


def essential(neighbours: Sequence[Sequence[int]], beyond: Sequence[int]) -> list[list[int]]:
    """Return the neighbours less those that a longer path reaches, given the `sweep` over them."""
    kept = []
    for others in neighbours:
        implied = reduce(or_, (beyond[other] for other in others), 0) if others[1:] else 0
        kept.append([other for other in others if not implied >> other & 1])
    return kept


def members(tasks: int) -> Iterator[int]:
    """Yield the tasks in a bitset, in rising order."""
    while tasks:
        lowest = tasks & -tasks
        yield lowest.bit_length() - 1
        tasks ^= lowest


class Scale:
    """Sums a value over any bitset of tasks, with one population count for each binary digit.

    >>> Scale([5, 7, 11]).total(0b101)
    16
    """

    def __init__(self, values: Sequence[int]) -> None:
        self._values = values
        width = max(values).bit_length()
        digits = "".join([f"{value:b}".zfill(width) for value in reversed(values)])
        self._planes = [int(digits[place::width], 2) for place in range(width)]

    def total(self, tasks: int) -> int:
        """Return the sum of the values of `tasks`."""
        total = 0
        if tasks.bit_count() <= _FEW:
            while tasks:
                task = tasks.bit_length() - 1
                total += self._values[task]
                tasks ^= 1 << task
        else:
            for plane in self._planes:
                total += total + (plane & tasks).bit_count()
        return total
