"""The most valuable stage for each home: the pricing step of `bounds/moves.py`."""

from typing import NamedTuple

from ushape.search.kernels.bits import Flags, Ints
from ushape.search.kernels.jit import helper, kernel, routine

BEFORE, OWN, AFTER = range(3)  # where an item stands, seen from the home that is priced


class Homes(NamedTuple):
    """The items are the tasks, ordered by home. New tasks come first."""

    sizes: Ints  # [item]
    starts: Ints  # [home]: its first item; one more entry ends the last home
    move: int  # what a move costs, in the unit of the prices
    later: Ints  # [home, room]: the most value from the items of this home and the later ones
    rows: Ints  # [3, room]: the same from the earlier items, with the own too, and scratch
    takes: Flags  # [BEFORE, OWN or AFTER, item, room]: whether the best up to it includes it
    values: Ints  # [home]
    members: Flags  # [home, item]


@kernel
def price_homes(homes: Homes, prices: Ints) -> None:
    """Fill in `values` and `members`. An item is worth its price, less a move in another home.

    One knapsack runs forward and one backward over the items, and they meet at each home.
    """
    starts, earlier, with_own = homes.starts, homes.rows[0], homes.rows[1]
    capacity, count = len(earlier) - 1, len(homes.values)
    homes.later[count] = 0
    for home in range(count - 1, -1, -1):
        _copy(homes.later[home + 1], homes.later[home])
        for item in range(starts[home + 1] - 1, starts[home] - 1, -1):
            _offer(homes, homes.later[home], AFTER, item, prices[item] - homes.move)
    earlier[:] = 0
    for item in range(starts[0]):
        _offer(homes, earlier, BEFORE, item, prices[item])
    for home in range(count):
        _copy(earlier, with_own)
        for item in range(starts[home], starts[home + 1]):
            _offer(homes, with_own, OWN, item, prices[item])
            _offer(homes, earlier, BEFORE, item, prices[item] - homes.move)
        later, split, best = homes.later[home + 1], 0, -1
        for room in range(capacity + 1):
            value = with_own[room] + later[capacity - room]
            if value > best:
                split, best = room, value
        homes.values[home] = best
        _trace(homes, home, split, capacity - split)


@routine
def _copy(source: Ints, target: Ints) -> None:
    for room in range(len(source)):
        target[room] = source[room]


@routine
def _offer(homes: Homes, best: Ints, kind: int, item: int, value: int) -> None:
    """Let the best value for each amount of room use one more item."""
    takes, size, without = homes.takes[kind, item], homes.sizes[item], homes.rows[2]
    takes[:] = False
    if value > 0:
        _copy(best, without)
        result, taken = best[size:], takes[size:]
        for room in range(len(result)):
            taken[room] = without[room] + value > result[room]
            result[room] = max(without[room] + value, result[room])


@helper
def _trace(homes: Homes, home: int, room: int, later_room: int) -> None:
    members, end = homes.members[home], homes.starts[home + 1]
    for item in range(end - 1, -1, -1):
        members[item] = homes.takes[OWN if item >= homes.starts[home] else BEFORE, item, room]
        room -= homes.sizes[item] if members[item] else 0
    for item in range(end, len(members)):
        members[item] = homes.takes[AFTER, item, later_room]
        later_room -= homes.sizes[item] if members[item] else 0
