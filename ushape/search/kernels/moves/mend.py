"""Simulated annealing on the moves, while overload grows dearer. It proves nothing."""

import math
from typing import NamedTuple

from ushape.search.kernels.bits import Flags, Ints, uniform
from ushape.search.kernels.jit import helper, kernel, routine
from ushape.search.kernels.moves.slots import (
    NOBODY,
    Contents,
    Slots,
    changed,
    contents,
    count_breaches,
    overload,
    put,
    slot_at,
    window,
)
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.kernels.problem.tasks import Tasks

_DEARER, _CHEAPER = 1.02, 0.99  # a slot's price after a sweep in which it is overloaded, or not
_HIGHEST_PRICE = 1e5
_HOMEWARD = 0.2  # the share of the tries that take a task to its home
_PAST_CLOSED = 0.7  # the chance that a try for a closed slot goes to the next position
_TRADING = 0.1  # the chance, in each sweep, that a closed slot asks for another's place


class Ramp(NamedTuple):
    """One run. A pair of values is the first and the last, with even factors between them."""

    sweeps: int  # each has one try for each task
    prices: tuple[float, float]  # the least price of overload
    temperatures: tuple[float, float]  # in moves
    fine: float  # cycle times that are added to any overload
    focus: float  # the share of the tries that begin at an overloaded slot
    stop: Flags


@kernel
def mend(tasks: Tasks, rules: RuleArrays, slots: Slots, ramp: Ramp, best: Ints) -> bool:
    """Change the line. Write the positions of the best sound one, and return whether any was."""
    moves, fewest = 0, len(best) + 1  # the moves are counted from those of the start
    for slot in range(len(slots.head)):
        count_breaches(tasks, rules, slots, slot)
    for sweep in range(ramp.sweeps):
        temperature = _between(ramp.temperatures, sweep / ramp.sweeps)
        least_price = _between(ramp.prices, sweep / ramp.sweeps)
        _trade_places(tasks, slots, ramp.fine)
        troubled = _reprice(tasks, slots, least_price, ramp.fine)
        if not troubled and moves < fewest:
            fewest = moves
            for task in range(len(best)):
                best[task] = slots.position[task]
        if ramp.stop[0]:
            break
        for _ in range(len(best)):
            task = _draw_task(slots, troubled if uniform(slots.random) < ramp.focus else 0)
            position = NOBODY if task == NOBODY else _draw_position(tasks, slots, task)
            if position != NOBODY:
                # Metropolis's rule, as the rise in cost that this try may bring.
                allowed = -temperature * math.log(1 - uniform(slots.random))
                moves += _try(tasks, rules, slots, (task, position), allowed, ramp.fine)
    return fewest <= len(best)


@helper
def _between(ends: tuple[float, float], progress: float) -> float:
    return ends[0] * math.pow(ends[1] / ends[0], progress)


@helper
def _cost(tasks: Tasks, slots: Slots, slot: int, held: Contents, fine: float) -> float:
    return float(slots.price[slot] * overload(tasks, held, slots.is_open[slot], fine))


@helper
def _cost_now(tasks: Tasks, slots: Slots, here: int, there: int, fine: float) -> float:
    cost = _cost(tasks, slots, here, contents(slots, here), fine)
    return cost + (_cost(tasks, slots, there, contents(slots, there), fine) if there != here else 0)


@helper
def _trade_places(tasks: Tasks, slots: Slots, fine: float) -> None:
    """Open some closed slots and close others, where that costs no more."""
    for slot in range(len(slots.head)):
        if not slots.is_open[slot] and uniform(slots.random) < _TRADING:
            other = int(uniform(slots.random) * len(slots.head))
            if slots.is_open[other]:
                before = _cost_now(tasks, slots, slot, other, fine)
                slots.is_open[slot], slots.is_open[other] = True, False
                if _cost_now(tasks, slots, slot, other, fine) > before:
                    slots.is_open[slot], slots.is_open[other] = False, True


@helper
def _reprice(tasks: Tasks, slots: Slots, least: float, fine: float) -> int:
    """Make overload dearer where it stays (Morris's breakout). List and count those slots."""
    troubled = 0
    for slot in range(len(slots.head)):
        factor = _CHEAPER
        if overload(tasks, contents(slots, slot), slots.is_open[slot], fine):
            slots.troubled[troubled], factor = slot, _DEARER
            troubled += 1
        slots.price[slot] = min(max(least, factor * slots.price[slot]), _HIGHEST_PRICE)
    return troubled


@helper
def _draw_task(slots: Slots, troubled: int) -> int:
    """Draw a task from one of so many troubled slots, or with 0 from all."""
    if not troubled:
        return int(uniform(slots.random) * len(slots.position))
    slot = slots.troubled[int(uniform(slots.random) * troubled)]
    task = slots.head[slot]
    for _ in range(int(uniform(slots.random) * slots.size[slot])):
        task = slots.following[task]
    return int(task)


@helper
def _draw_position(tasks: Tasks, slots: Slots, task: int) -> int:
    first, last = window(tasks, slots, task)
    if slots.home[task] != NOBODY and uniform(slots.random) < _HOMEWARD:
        return _position_in(slots, slots.home[task], first, last)
    position = first + int(uniform(slots.random) * (last - first + 1))
    if not slots.is_open[slot_at(slots, position)] and uniform(slots.random) < _PAST_CLOSED:
        return min(position + 1, last)
    return position


@helper
def _position_in(slots: Slots, slot: int, first: int, last: int) -> int:
    """Return a position of a slot within a window, or NOBODY."""
    position = slot if slot >= first else 2 * len(slots.head) - 1 - slot
    return position if first <= position <= last else NOBODY


@helper
def _more_moves(slots: Slots, task: int, here: int, there: int) -> int:
    return int(slots.home[task] == here) - int(slots.home[task] == there)


@helper
def _try(
    tasks: Tasks, rules: RuleArrays, slots: Slots, to: tuple[int, int], allowed: float, fine: float
) -> int:
    """Take a task to a position, if the rise in cost is allowed. Return the moves that it adds."""
    task, position = to
    was = slots.position[task]
    here, there = slot_at(slots, was), slot_at(slots, position)
    if not slots.is_open[there] and not slots.size[there]:
        return _shift_stage(tasks, slots, here, there, allowed)
    moves = _more_moves(slots, task, here, there)
    most = allowed + _cost_now(tasks, slots, here, there, fine)
    other = other_position = NOBODY
    if here != there:
        if moves - 1 > most:
            return 0
        cost, other, other_position = _best_partner(tasks, slots, to, most - moves, fine)
        if cost >= most - moves:
            return 0
    other_was = slots.position[other]
    moves += 0 if other == NOBODY else _more_moves(slots, other, there, here)
    for places in ((position, other_position), (was, other_was)):  # the change, and its undoing
        put(tasks, slots, task, places[0])
        if other != NOBODY:
            put(tasks, slots, other, places[1])
        if not (rules.active or tasks.limits.active):
            return moves
        count_breaches(tasks, rules, slots, here)
        count_breaches(tasks, rules, slots, there)
        if places[0] == position and moves + _cost_now(tasks, slots, here, there, fine) <= most:
            return moves
    return 0


@helper
def _best_partner(
    tasks: Tasks, slots: Slots, to: tuple[int, int], most: float, fine: float
) -> tuple[float, int, int]:
    """Return the least cost below `most`, the task that then goes the other way, and its position.

    The cost is that of both slots and of the partner's move. The partner may be NOBODY.
    """
    task, position = to
    was = slots.position[task]
    here, there = slot_at(slots, was), slot_at(slots, position)
    left = changed(tasks, slots, contents(slots, here), task, -1)
    joined = changed(tasks, slots, contents(slots, there), task, 1)
    alone = _cost(tasks, slots, here, left, fine) + _cost(tasks, slots, there, joined, fine)
    least, partner, partner_position = min(alone, most), NOBODY, NOBODY
    other = slots.head[there]
    slots.position[task] = position
    for _ in range(slots.size[there]):
        cost = float(_more_moves(slots, other, there, here))
        if cost < least:  # else the overload need not be worked out
            cost += _cost(tasks, slots, here, changed(tasks, slots, left, other, 1), fine)
            cost += _cost(tasks, slots, there, changed(tasks, slots, joined, other, -1), fine)
        if cost < least:
            first, last = window(tasks, slots, other)
            free = _position_in(slots, here, first, last)
            if free != NOBODY:
                least, partner, partner_position = cost, other, free
        other = slots.following[other]
    slots.position[task] = was
    return least, partner, partner_position


@routine
def _shift_stage(tasks: Tasks, slots: Slots, here: int, there: int, allowed: float) -> int:
    """Take a whole stage to an empty closed slot, if precedence allows. Return the moves added."""
    moves, task, far_end = 0, slots.head[here], 2 * len(slots.head) - 1
    while task != NOBODY:
        moves, task = moves + _more_moves(slots, task, here, there), slots.following[task]
    if moves > allowed or not slots.is_open[here]:
        return 0
    for source, target in ((here, there), (there, here)):  # the change, and its undoing
        for _ in range(slots.size[source]):
            first = slots.head[source]
            in_front = slots.position[first] == source
            put(tasks, slots, first, target if in_front else far_end - target)
        if target == here:
            return 0
        if _is_in_order(tasks, slots, there):
            break
    slots.is_open[here], slots.is_open[there] = False, True
    slots.price[here], slots.price[there] = slots.price[there], slots.price[here]
    slots.breaches[here], slots.breaches[there] = 0, slots.breaches[here]
    return moves


@helper
def _is_in_order(tasks: Tasks, slots: Slots, slot: int) -> bool:
    task = slots.head[slot]
    while task != NOBODY:
        first, last = window(tasks, slots, task)
        if not first <= slots.position[task] <= last:
            return False
        task = slots.following[task]
    return True
