"""What a simulation is given, and what it finds."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple, Self

from ushape.basics.demand import Demand
from ushape.basics.errors import InputError
from ushape.basics.numbers import plain, show, whole
from ushape.basics.units import share

MAX_BUFFER = 10_000
MAX_VARIATION = 10  # times the mean


class Conditions(NamedTuple):
    """How the line is run. Without a variation, the deviations are those of the limits."""

    buffer: int = 1
    variation: Fraction | None = None
    seed: int = 0

    @classmethod
    def of(cls, buffer: object = None, variation: object = None, seed: object = 0) -> Self:
        """Check the arguments of `ushape.simulate`. None is not given."""
        units = 1 if buffer is None else whole(buffer, "the buffer", least=0)
        if units > MAX_BUFFER:
            raise InputError(f"the buffer is {units:,} units; the limit is {MAX_BUFFER:,}")
        part = None if variation is None else share(variation, "the variation", usual=(1, 300))
        if part is not None and part > MAX_VARIATION:
            raise InputError(
                f"the variation is {show(100 * part)}%; the limit is {100 * MAX_VARIATION:,}%"
            )
        return cls(units, part, whole(seed, "the seed", least=0))


class StageTime(NamedTuple):
    """Where the time of a stage's people goes. The shares add up to 1."""

    working: float
    walking: float
    machine: float  # waiting for a machine to finish
    starved: float  # waiting for a unit
    blocked: float  # waiting while a finished unit lies on a bench

    @property
    def busy(self) -> float:
        """The share in which the stage waits for no other stage."""
        return self.working + self.walking + self.machine


class Rung(NamedTuple):
    """One line that was tried in order to meet the demand."""

    stations: int
    cycle_time: Fraction
    share: float  # of the demand
    meets_demand: bool


@dataclass(frozen=True, repr=False, kw_only=True)
class Output:
    """What a line makes when it runs. It is simulated, not proved.

    Attributes
    ----------
    rate : float
        The units made in one unit of running time, in the long run.
    interval : tuple of float
        The 95% confidence interval of `rate`.
    stages : tuple
        For each stage, the shares of its time: `working`, `walking`, `machine`, `starved` and
        `blocked`.
    work_in_process : float
        The mean number of units on the line.
    lead_time : float
        The mean time from a unit's launch until it is finished.
    chance : float or None
        The chance of making the demand within the available time, if that time is known.
    other_buffers : dict
        The rate with no buffer and with twice the buffer, by the size of the buffer.
    launch_order : tuple of str
        The models in the order in which they start, or the beginning of a long order.
    launch_period : int
        The number of units after which that order repeats.
    ladder : tuple
        After `meet_demand`, the lines that were tried, each with its `stations`, `cycle_time` and
        `share` of the demand.
    precise : bool
        Whether the run ended on its precision, and not on the time limit or Ctrl-C.
    """

    rate: float
    interval: tuple[float, float]
    stages: tuple[StageTime, ...]
    work_in_process: float
    lead_time: float
    chance: float | None
    other_buffers: dict[int, float] = field(default_factory=dict, hash=False)
    launch_order: tuple[str, ...]
    launch_period: int
    ladder: tuple[Rung, ...] = ()
    precise: bool
    interrupted: bool
    # What was simulated, which the words need.
    stations: tuple[int, ...]  # of each stage
    asked_cycle_time: Fraction
    shift: Demand
    unit: str | None
    conditions: Conditions
    spread: str | None  # the column of deviations, if it was used

    @property
    def demand(self) -> float:
        """The units that are needed in one unit of running time."""
        return float(1 / self.asked_cycle_time)

    @property
    def buffer(self) -> int:
        """The units that may wait between two places."""
        return self.conditions.buffer

    @property
    def has_fixed_times(self) -> bool:
        """Whether no deviations were given."""
        return not self.conditions.variation and self.spread is None

    @property
    def share(self) -> float:
        """The rate as a share of the demand."""
        return self.rate / self.demand

    @property
    def meets_demand(self) -> bool:
        """Whether the whole interval is at or above the demand."""
        return self.interval[0] >= self.demand

    @property
    def bottleneck(self) -> int:
        """The stage, counted from 1, that waits least for the others."""
        busy = [round(stage.busy, 9) for stage in self.stages]
        return busy.index(max(busy)) + 1

    @property
    def units_per_hour(self) -> float | None:
        """What the line makes in an available hour, if the unit of the times is known."""
        running = self.shift.running_hour(self.unit)
        return None if running is None else self.rate * running

    @property
    def units_in_available(self) -> float | None:
        """What the line makes in the available time, if that was given."""
        running = self.shift.running_time(self.unit)
        return None if running is None else self.rate * running

    def to_dict(self) -> dict[str, Any]:
        """Return the key `output` of the result document, ready for `json.dumps`."""
        variation = self.conditions.variation
        document = {
            "rate": self.rate,
            "interval": list(self.interval),
            "demand": self.demand,
            "buffer": self.buffer,
            "variation": None if variation is None else plain(variation),
            "spread": self.spread,
            "seed": self.conditions.seed,
            "precise": self.precise,
            "units_per_hour": self.units_per_hour,
            "units_in_available": self.units_in_available,
            "chance": self.chance,
            "bottleneck": self.bottleneck,
            "work_in_process": self.work_in_process,
            "lead_time": self.lead_time,
            "other_buffers": [{"buffer": b, "rate": r} for b, r in self.other_buffers.items()],
            "launch_order": list(self.launch_order),
            "ladder": [r._asdict() | {"cycle_time": plain(r.cycle_time)} for r in self.ladder],
            "stages": [{k: round(v, 6) for k, v in s._asdict().items()} for s in self.stages],
        }
        return {key: value for key, value in document.items() if value not in (None, [])}

    def __repr__(self) -> str:
        return f"<Output of {self.rate:.4g} units in a unit of time, {self.share:.1%} of demand>"


def shift_number(shift: Demand, unit: str | None, cycle_time: Fraction) -> int | None:
    """Return the units that are due in the available time, if that is known."""
    running = shift.running_time(unit)
    return None if running is None else max(1, math.floor(running / cycle_time))
