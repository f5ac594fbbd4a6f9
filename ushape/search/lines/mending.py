"""Mend today's line: close or open stages, and work the overload off with few moves."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ushape.model.moves import best_matching
from ushape.model.problem import Plan, Problem
from ushape.search.kernels.bits import Flags, Floats, Ints
from ushape.search.kernels.moves.mend import Ramp, mend
from ushape.search.kernels.moves.slots import NOBODY, Slots
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.kernels.problem.tasks import Tasks
from ushape.search.machinery.clock import Clock

STEPS_PER_TRY = 5  # in the beam's steps

_LAST_PRICE = 2_000.0  # moves for a cycle time of overload
_COOLING = 0.6  # the last temperature, as a share of the first
# Each run draws its own values from these ranges.
_TEMPERATURES = 0.2, 0.4  # in moves
_FINES = 0.001, 0.02  # in cycle times
_FOCUSES = 0.15, 0.5

_CLOSING_APART = 4  # tasks, by which a stage may be larger and yet be closed for its even spacing


class Draft(NamedTuple):
    """A line on slots, which may be overloaded: see `kernels/moves/slots.py`."""

    home: Ints  # [task]
    position: Ints  # [task]
    is_open: Flags  # [slot]


class Mending:
    """Drafts for one problem without stations by choice, whose rules fix no stage."""

    def __init__(
        self, problem: Problem, tasks: Tasks, rules: RuleArrays, homes: Sequence[int | None]
    ) -> None:
        self._network, self._tasks, self._rules, self._homes = problem.network, tasks, rules, homes
        self._stages_today = 1 + max(home for home in homes if home is not None)

    def today(self, stages: int, rng: np.random.Generator) -> Draft:
        """Return today's line with so many slots open. A task that comes too early goes later."""
        count, sides = self._stages_today, self._tasks.sides
        position = [0] * len(self._homes)
        for task in self._network.order:
            first = max((position[other] for other in self._network.predecessors[task]), default=0)
            home = self._homes[task]
            legs = () if home is None else (home, 2 * count - 1 - home)[:sides]
            position[task] = next((leg for leg in legs if leg >= first), first)
        plan = _plan(np.array(position), count, keep_empty=True)
        return self._draft(plan, {stage: stage for stage in range(count)}, stages, rng)

    def around(self, plan: Plan, stages: int, rng: np.random.Generator) -> Draft:
        """Return a plan as a draft with so many slots open."""
        return self._draft(plan, best_matching(self._homes, plan), stages, rng)

    def run(
        self,
        draft: Draft,
        sweeps: int,
        first_price: float,
        weights: Floats,
        rng: np.random.Generator,
        clock: Clock,
    ) -> tuple[Draft, Plan | None]:
        """Return the draft after a run, and its best line. That still has to be checked."""
        slots, best = (
            _slots(self._tasks, draft, weights, first_price, rng),
            np.empty_like(draft.position),
        )
        heat, fine, focus = np.exp(
            rng.uniform(*np.log([_TEMPERATURES, _FINES, _FOCUSES]).T)
        ).tolist()
        prices = first_price, _LAST_PRICE
        ramp = Ramp(sweeps, prices, (heat, _COOLING * heat), fine, focus, clock.stop)
        found = mend(self._tasks, self._rules, slots, ramp, best)
        after = Draft(draft.home, slots.position, slots.is_open)
        return after, _plan(best, len(draft.is_open)) if found else None

    def _draft(
        self, plan: Plan, matching: dict[int, int], stages: int, rng: np.random.Generator
    ) -> Draft:
        """Give a slot to each stage of the plan and of today, with a spare one after each."""
        home_of = {stage: home for home, stage in matching.items()}
        row: list[tuple[int | None, int | None]] = []  # (today's stage, the plan's)
        passed = 0
        for stage in range(len(plan)):
            if (home := home_of.get(stage)) is not None:
                row += [(closed, None) for closed in range(passed, home)]
                passed = home + 1
            row.append((home, stage))
        row += [(closed, None) for closed in range(passed, self._stages_today)]
        spacing = 1 + max(1, -(-stages // len(row)) - 1)
        count = spacing * len(row) + 1
        slot_of = {home: 1 + spacing * place for place, (home, _) in enumerate(row)}
        position = np.empty(len(self._homes), np.int64)
        for place, (_, planned) in enumerate(row):
            if planned is not None:
                (front, back), slot = plan[planned], 1 + spacing * place
                position[list(front)], position[list(back)] = slot, 2 * count - 1 - slot
        homes = np.array([NOBODY if h is None else slot_of[h] for h in self._homes], np.int64)
        return Draft(homes, position, _opened(self._tasks, position, count, stages, rng))


def _opened(
    tasks: Tasks, position: Ints, count: int, stages: int, rng: np.random.Generator
) -> Flags:
    """Return which slots are open: those in use, less some or with some more.

    Work cannot travel far along a line. So slots close at even steps of the idle time, and open at
    even steps of the overload.
    """
    slot = np.minimum(position, 2 * count - 1 - position)
    size = np.bincount(slot, minlength=count)
    idle = 1 - np.bincount(slot, tasks.rests / tasks.cycle_time, count)
    is_open: Flags = size > 0
    surplus = int(is_open.sum()) - stages
    need = np.cumsum(is_open * (np.sign(surplus) * idle).clip(1 / tasks.cycle_time))
    for number in range(abs(surplus)):
        apart = abs(need / need[-1] * abs(surplus) - number - 0.5)
        unfit = _CLOSING_APART * apart + size * (1 - idle) / 2 + rng.random(count) / 2
        is_open[np.where(is_open == (surplus > 0), unfit, np.inf).argmin()] ^= True
    return is_open


def _slots(
    tasks: Tasks, draft: Draft, weights: Floats, price: float, rng: np.random.Generator
) -> Slots:
    count = len(draft.is_open)
    slot = np.minimum(draft.position, 2 * count - 1 - draft.position)
    head, following = np.full(count, NOBODY, np.int64), np.empty(len(slot), np.int64)
    for task, place in enumerate(slot.tolist()):
        following[task], head[place] = head[place], task
    load = np.zeros(count, np.int64)
    np.add.at(load, slot, tasks.rests)  # bincount would add in floating point
    return Slots(
        home=draft.home,
        weights=weights,
        position=draft.position.copy(),
        following=following,
        head=head,
        is_open=draft.is_open.copy(),
        size=np.bincount(slot, minlength=count).astype(np.int64),
        load=load,
        long_tasks=np.bincount(slot, tasks.long, count).astype(np.int64),
        weight=np.bincount(slot, weights, count).astype(float),
        breaches=np.zeros(count, np.int64),
        price=np.full(count, price),
        troubled=np.zeros(count, np.int64),
        sums=np.zeros(tasks.limits.columns, np.int64),
        random=rng.integers(1, 2**64, 1, np.uint64),
    )


def _plan(position: Ints, count: int, keep_empty: bool = False) -> Plan:
    legs: list[list[int]] = [[] for _ in range(2 * count)]
    for task, place in enumerate(position.tolist()):
        legs[place].append(task)
    stages = zip(legs[:count], reversed(legs), strict=False)
    return [stage for stage in stages if keep_empty or any(stage)]
