"""The line at work, on SimPy: each person is a process. docs/output.md states the rules.

It cannot deadlock. All benches after the foremost unit are empty, so a person of its next place
can take it, and does so within two jobs, since people prefer the leg that they did not work last.
"""

from __future__ import annotations

from collections import OrderedDict, deque
from collections.abc import Callable, Generator, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import pairwise, repeat
from typing import TYPE_CHECKING, Any, NamedTuple

import simpy

from ushape.simulation.route import Launcher, Operation, Route, TaskTime

if TYPE_CHECKING:
    from numpy.random import Generator as Random

_WORKING, _WALKING, _MACHINE, _STARVED, _BLOCKED = _KINDS_OF_TIME = range(5)  # as in `StageTime`
_EVENTS_BETWEEN_LOOKS = 256  # at the clock
_DRAWS_AT_ONCE = 128

_Unit = tuple[int, float]  # its model, and when it was launched


class Tally(NamedTuple):
    """Sums since the start. The difference of two describes the time between them."""

    units: int
    time: float
    lead_times: float  # of the finished units
    unit_time: float  # the integral of the work in process
    spent: Sequence[Sequence[float]]  # [stage][kind of time]


class _Operation(NamedTuple):
    times: list[Iterator[float]]  # for each model
    machines: list[tuple[float, _Unit]]  # a heap: when each is done, and the unit in it
    machine_time: int


@dataclass(slots=True, eq=False)
class _Place:
    operations: list[_Operation]
    is_first: bool
    following: _Place | None = None
    # Units that the place before has finished. Those beyond the buffer still lie on its benches.
    waiting: deque[_Unit] = field(default_factory=deque)
    benches_under_waiting: deque[_Bench] = field(default_factory=deque)
    # The empty benches of people who have nothing to do, the longest idle first.
    vacant: OrderedDict[_Bench, None] = field(default_factory=OrderedDict)


@dataclass(slots=True, eq=False)
class _Bench:
    person: _Person
    place: _Place
    is_blocked: bool = False


@dataclass(slots=True, eq=False)
class _Person:
    benches: list[_Bench] = field(default_factory=list)  # the one that was used last comes last
    unit: _Unit | None = None  # in hand
    call: simpy.Event | None = None  # that ends the wait of an idle person
    operation: int | None = None  # under way at the bench; None while idle or walking
    clock: float = 0  # when the wait began, or when the walk or the operation ends


class Floor:
    """A line that starts empty, but for its machines."""

    def __init__(self, route: Route, buffer: int, seed: Sequence[int]) -> None:
        self.launched = self.made = 0
        self._env, self._buffer, self._walk = simpy.Environment(), buffer, route.half_crossing
        self._launcher = Launcher(route.mix)
        self._lead_times = self._unit_time = self._counted_until = 0.0
        self._spent = [[0.0] * len(_KINDS_OF_TIME) for _ in route.stations]
        random = None if route.is_fixed else _random(seed)
        self._places = [
            _Place([self._set_up(one, random) for one in place.operations], is_first=not number)
            for number, place in enumerate(route.places)
        ]
        for place, following in pairwise(self._places):
            place.following = following
        self._people: list[_Person] = []
        self._staff(route)

    def advance(self, units: int, is_over: Callable[[], bool]) -> bool:
        """Run until so many units are made. Return False if `is_over` came first."""
        step = self._env.step
        while not is_over():
            for _ in range(_EVENTS_BETWEEN_LOOKS):
                if self.made >= units:
                    return True
                step()
        return False

    def tally(self) -> Tally:
        """Return the sums so far."""
        self._count_work_in_process()
        spent = [tuple(stage) for stage in self._spent]
        return Tally(self.made, self._env.now, self._lead_times, self._unit_time, spent)

    def units(self) -> Iterator[_Unit]:
        """Yield the units that are on the line."""
        yield from (person.unit for person in self._people if person.unit)
        for place in self._places:
            yield from place.waiting
            for operation in place.operations:
                yield from (unit for _, unit in sorted(operation.machines))

    def state(self) -> Hashable:
        """Return all that decides the future of a line with fixed times, seen from now."""
        now, places = self._env.now, self._places
        return (
            tuple(self._launcher.behind),
            tuple((model, now - launched) for model, launched in self.units()),
            tuple((p.benches[0], p.unit is None, p.operation, p.clock - now) for p in self._people),
            tuple((len(p.waiting), *p.benches_under_waiting, None, *p.vacant) for p in places),
            tuple(
                done - now for p in places for o in p.operations for done, _ in sorted(o.machines)
            ),
        )

    def _set_up(self, operation: Operation, random: Random | None) -> _Operation:
        machines: list[tuple[float, _Unit]] = [
            (0, self._launch()) for _ in range(operation.machines)
        ]
        times = [_durations(tasks, random) for tasks in operation.times]
        return _Operation(times, sorted(machines), operation.machine_time)

    def _staff(self, route: Route) -> None:
        legs: dict[int, list[_Place]] = {}
        for planned, place in zip(route.places, self._places, strict=True):
            legs.setdefault(planned.stage, []).append(place)
        for stage, places in legs.items():
            for _ in range(route.stations[stage]):
                person = _Person()
                person.benches = [_Bench(person, place) for place in reversed(places)]
                self._people.append(person)
                self._env.process(self._life(person, self._spent[stage]))

    def _life(self, person: _Person, spent: list[float]) -> Generator[simpy.Event, Any, None]:
        """Get a unit, walk to it, do the place's operations, pass it on; and again."""
        env, timeout = self._env, self._env.timeout
        while True:
            bench = self._take_unit(person)
            if bench is None:
                waits_as = self._stand_by(person)
                person.clock, person.call = env.now, env.event()
                bench = yield person.call
                spent[waits_as] += env.now - person.clock
                if bench is None:
                    continue
            if bench is not person.benches[-1]:
                person.benches.reverse()
                if self._walk:
                    spent[_WALKING] += self._walk
                    person.clock = env.now + self._walk
                    yield timeout(self._walk)
            unit = person.unit
            assert unit is not None
            for number, (times, machines, machine_time) in enumerate(bench.place.operations):
                now, time = env.now, next(times[unit[0]])
                spent[_WORKING] += time
                if machines:
                    done, person.unit = heappop(machines)
                    wait = max(0, done - now)
                    spent[_MACHINE] += wait
                    time += wait
                    heappush(machines, (now + time + machine_time, unit))
                    unit = person.unit
                person.operation, person.clock = number, now + time
                yield timeout(time)
            person.unit = person.operation = None
            self._pass_on(unit, bench)

    def _take_unit(self, person: _Person) -> _Bench | None:
        """Give a person a unit for the first empty bench that can have one. Return that bench."""
        for bench in person.benches:
            place = bench.place
            if bench.is_blocked:
                continue
            if place.is_first:
                person.unit = self._launch()
                return bench
            if place.waiting:
                person.unit = place.waiting.popleft()
                if place.benches_under_waiting:
                    freed = place.benches_under_waiting.popleft()
                    freed.is_blocked = False
                    if freed.person.call:
                        _wake(freed.person, None)
                return bench
        return None

    def _stand_by(self, person: _Person) -> int:
        """Offer a person's empty benches to the places before. Return the kind of the wait."""
        waits_as = _STARVED
        for bench in person.benches:
            if bench.is_blocked:
                waits_as = _BLOCKED
            else:
                bench.place.vacant[bench] = None
        return waits_as

    def _pass_on(self, unit: _Unit, bench: _Bench) -> None:
        following = bench.place.following
        if following is None:
            self._count_work_in_process()
            self.made += 1
            self._lead_times += self._env.now - unit[1]
        elif following.vacant:
            vacant = next(iter(following.vacant))
            vacant.person.unit = unit
            _wake(vacant.person, vacant)
        else:
            following.waiting.append(unit)
            if len(following.waiting) > self._buffer:
                bench.is_blocked = True
                following.benches_under_waiting.append(bench)

    def _launch(self) -> _Unit:
        self._count_work_in_process()
        self.launched += 1
        return next(self._launcher), self._env.now

    def _count_work_in_process(self) -> None:
        now = self._env.now
        self._unit_time += (self.launched - self.made) * (now - self._counted_until)
        self._counted_until = now


def _wake(person: _Person, bench: _Bench | None) -> None:
    """End a wait: with the bench on which a unit has come, or with None to look again."""
    for own in person.benches:
        own.place.vacant.pop(own, None)
    call, person.call = person.call, None
    assert call is not None
    call.succeed(bench)


def _random(seed: Sequence[int]) -> Random:
    from numpy.random import default_rng  # fixed times need no numpy

    return default_rng(seed)


def _durations(tasks: Sequence[TaskTime], random: Random | None) -> Iterator[float]:
    """Return the endless times of some tasks in a row. Each that varies is gamma distributed."""
    fixed = sum(task.mean for task in tasks if not task.deviation)
    shapes = [(task.mean / task.deviation) ** 2 for task in tasks if task.deviation]
    scales = [task.deviation**2 / task.mean for task in tasks if task.deviation]
    if random is None or not shapes:
        return repeat(fixed)

    def drawn() -> Iterator[float]:
        while True:
            times = random.gamma(shapes, scales, (_DRAWS_AT_ONCE, len(shapes)))
            yield from (times.sum(axis=1) + float(fixed)).tolist()

    return drawn()
