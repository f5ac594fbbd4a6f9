"""What a unit meets on its way along a line, in the numbers that the simulation runs on."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple, Self

from ushape.basics.errors import InputError
from ushape.model.feasibility import find_violations
from ushape.model.problem import Plan, Problem
from ushape.model.quantities import Column
from ushape.results.usage import usages

MAX_PEOPLE_AND_MACHINES = 20_000
_WIDEST_DEVIATION = 100  # times the mean; a run would not meet the rare long times of a wider one


class TaskTime(NamedTuple):
    """One task on one model."""

    mean: int
    deviation: float


class Operation(NamedTuple):
    """Tasks that a person does in one go, or one task at a machine."""

    times: Sequence[Sequence[TaskTime]]  # [model][task]
    machines: int = 0
    machine_time: int = 0


class Place(NamedTuple):
    """A leg of a stage that has tasks."""

    stage: int
    operations: Sequence[Operation]


@dataclass(frozen=True)
class Route:
    """Times count ticks, of which `scale` make one of the user's units."""

    places: Sequence[Place]  # in the order in which a unit meets them
    stations: Sequence[int]  # of each stage
    mix: Sequence[int]  # the units of each model in one round of the launch order
    half_crossing: int
    scale: int

    @classmethod
    def of(
        cls,
        problem: Problem,
        plan: Plan,
        stations: Sequence[int] | None = None,
        deviations: Column | None = None,
        variation: Fraction | None = None,
    ) -> Self:
        """Lay out a plan, which may be overloaded. By default its stations follow from it."""
        if breaks := breaks_in_route(problem, plan):
            raise InputError(f"the line cannot be simulated: {breaks[0]}")
        network, stages = problem.network, usages(problem, plan)
        models = list(network.quantities.models.values()) or [Column(network.ticks, network.scale)]
        machines = {machine.task: machine for machine in network.machines}
        half_crossing = network.limits.crossing / 2
        scale = math.lcm(
            half_crossing.denominator,
            *(model.scale for model in models),
            *(machine.time.denominator for machine in machines.values()),
        )

        def time(model: Column, task: int) -> TaskTime:
            mean = model.values[task] * (scale // model.scale)
            if variation is not None:
                return TaskTime(mean, float(variation * mean))
            deviation = deviations.at(task) * scale if deviations and mean else 0
            if deviation > _WIDEST_DEVIATION * mean:
                raise InputError(
                    f"the line cannot be simulated: the deviation of task {network.name(task)} is "
                    f"more than {_WIDEST_DEVIATION} times its time. Are both in the same unit?"
                )
            return TaskTime(mean, float(deviation))

        def operations(tasks: Sequence[int]) -> Iterator[Operation]:
            for machine, group in groupby(tasks, machines.get):
                together = list(group)
                times = [[time(model, task) for task in together] for model in models]
                if machine is None:
                    yield Operation(times)
                else:
                    yield Operation(times, machine.count, int(machine.time * scale))

        fronts = [(number, stage.legs[0]) for number, stage in enumerate(stages)]
        backs = [(number, stage.legs[1]) for number, stage in enumerate(stages)]
        route = cls(
            [Place(stage, list(operations(leg))) for stage, leg in fronts + backs[::-1] if leg],
            stations or [stage.stations for stage in stages],
            _whole_mix([network.limits.models[name] for name in network.quantities.models]),
            int(half_crossing * scale),
            scale,
        )
        route._check()
        return route

    def _check(self) -> None:
        if not any(time.mean for time in self._times()) and not self.machines:
            raise InputError("the line cannot be simulated: it has no work, as every time is 0")
        if (size := sum(self.stations) + sum(self.machines)) > MAX_PEOPLE_AND_MACHINES:
            raise InputError(
                f"the line cannot be simulated: it has {size:,} stations and machines, "
                f"and the limit is {MAX_PEOPLE_AND_MACHINES:,}"
            )

    @property
    def machines(self) -> list[int]:
        """How many machines there are at each task that has some."""
        return [one.machines for place in self.places for one in place.operations if one.machines]

    @property
    def is_fixed(self) -> bool:
        """Whether no time varies."""
        return not any(time.deviation for time in self._times())

    @property
    def rarest(self) -> float:
        """About how many units pass between two of the rarest events that cost time.

        Those are a unit of the rarest model, and the long times of a task that varies widely.
        """
        widest = max((t.deviation / t.mean for t in self._times() if t.deviation), default=0)
        return max(sum(self.mix) / min(self.mix), widest**2)

    def _times(self) -> Iterator[TaskTime]:
        operations = (operation for place in self.places for operation in place.operations)
        return (time for operation in operations for model in operation.times for time in model)


class Launcher(Iterator[int]):
    """Yields the models in a level order: each next is the one furthest behind its share.

    >>> launcher = Launcher([3, 2, 1])
    >>> [next(launcher) for _ in range(6)]
    [0, 1, 0, 2, 1, 0]
    """

    def __init__(self, mix: Sequence[int]) -> None:
        self._mix, self._round = mix, sum(mix)
        self.behind = [0] * len(mix)  # in units times the length of a round

    def __next__(self) -> int:
        self.behind = [behind + units for behind, units in zip(self.behind, self._mix, strict=True)]
        model = self.behind.index(max(self.behind))
        self.behind[model] -= self._round
        return model


def breaks_in_route(problem: Problem, plan: Plan, labels: Sequence[str] = ()) -> list[str]:
    """Return the violations with which no unit can be built. An overload is none of them."""
    violations = find_violations(problem, plan, labels=labels)
    return [v.text for v in violations if v.kind in ("assignment", "layout", "precedence")]


def _whole_mix(demands: Sequence[Fraction]) -> list[int]:
    scale = math.lcm(*(demand.denominator for demand in demands))
    units = [int(demand * scale) for demand in demands] or [1]
    return [count // math.gcd(*units) for count in units]
