"""The demand in the plant's terms: so many units in so much time, at an OEE."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import timedelta
from fractions import Fraction
from typing import Any, Self

from ushape.basics.errors import InputError
from ushape.basics.numbers import exact, positive, show, stored
from ushape.basics.units import HOUR, amount, duration, seconds_per, share, stated_seconds
from ushape.basics.wording import printable, quoted

Given = int | float | str  # as it was typed, in a form that JSON keeps


@dataclass(frozen=True)
class Demand:
    """Demand, available time and OEE as they were given. False if none was.

    The methods take `unit`, which is the unit of the task times.

    >>> shift = Demand.of(420, "7.5h", "84%")
    >>> shift.cycle_time("s"), shift.options()
    (Fraction(54, 1), {'demand': 420, 'available': '7.5h', 'oee': '84%'})
    """

    demand: Given | None = None
    available: Given | None = None
    oee: Given | None = None

    @classmethod
    def of(cls, demand: object = None, available: object = None, oee: object = None) -> Self:
        """Check numbers or text. None is not given."""
        if demand is not None:
            positive(amount(demand, "the demand"), "the demand")
        if available is not None:
            seconds = stated_seconds(available, "the available time")
            length = amount(available, "the available time") if seconds is None else seconds
            positive(length, "the available time")
            if isinstance(available, timedelta):
                available = f"{stored(length / HOUR)} h"
        if oee is not None:
            running = share(oee, "the OEE")
            if not 0 < running <= 1:
                raise InputError(
                    f"the OEE must be above 0% and at most 100%, not {show(100 * running)}%"
                )
            if isinstance(oee, Fraction):
                oee = f"{stored(100 * running)}%"
        if demand is not None and available is None:
            raise InputError("a demand needs the time that is available for it (--available)")
        return cls(_kept(demand), _kept(available), _kept(oee))

    @classmethod
    def from_options(cls, options: object) -> Self:
        """Check what `options` returned, after it was stored in a file."""
        if not isinstance(options, Mapping):
            raise InputError(f"the demand is {quoted(options)}, not demand, available and oee")
        return cls.of(options.get("demand"), options.get("available"), options.get("oee"))

    def options(self) -> dict[str, Any]:
        """Return what was given, as arguments of `ushape.solve`. Files store it in this form."""
        return {name: value for name, value in asdict(self).items() if value is not None}

    def __bool__(self) -> bool:
        return bool(self.options())

    @property
    def units(self) -> Fraction | None:
        """The number of units to make."""
        return None if self.demand is None else amount(self.demand, "the demand")

    @property
    def running_share(self) -> Fraction:
        """The OEE, which is 1 if none was given."""
        return Fraction(1) if self.oee is None else share(self.oee, "the OEE")

    def running_time(self, unit: str | None) -> Fraction | None:
        """Return the part of the available time in which the line really runs."""
        if self.available is None:
            return None
        return self.running_share * duration(self.available, "the available time", unit)

    def running_hour(self, unit: str | None) -> Fraction | None:
        """Return how long the line really runs in one available hour, if the unit is known."""
        length = seconds_per(unit)
        return None if length is None else self.running_share * HOUR / length

    def cycle_time(self, unit: str | None, of_models: Fraction | int = 0) -> Fraction | None:
        """Return the cycle time that meets the demand, which by default is that `of_models`."""
        units, running = self.units or of_models, self.running_time(unit)
        return running / units if running and units else None

    def available_text(self, unit: str | None) -> str:
        """Return the available time for people: as it was typed, and always with its unit."""
        bare = stated_seconds(self.available, "the available time") is None
        return printable(f"{self.available} {unit}" if bare and unit else self.available)


NO_DEMAND = Demand()


def _kept(value: object) -> Given | None:
    """Text stays as it is, unless a number prints just the same."""
    if not isinstance(value, str):
        return None if value is None else stored(exact(value, "the value"))
    text = value.strip()
    try:
        number = stored(amount(text, "the value"))
    except InputError:
        return text
    return number if str(number) == text else text
