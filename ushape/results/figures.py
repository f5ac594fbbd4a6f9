"""How figures are written for people: times with their unit, and chances."""

import math
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.numbers import decimal_places, rounded_up, show
from ushape.basics.wording import printable
from ushape.model.network import Network
from ushape.model.problem import Problem

_MOST_FURTHER_PLACES = 6  # a cycle time that needs more is written as a ratio
_WIDEST_STAGE_TRIED = 16  # stations


class Times(NamedTuple):
    """Writes the times of one network. Given times are written in full.

    Means over models are rounded, and so is a time whose decimals never end.

    >>> Times("min", False)(Fraction(33, 4)), Times("", True)(Fraction(70, 3))
    ('8.25 min', '23.33')
    """

    unit: str
    means: bool

    @classmethod
    def of(cls, network: Network) -> "Times":
        """Return the writer for a network."""
        return cls(printable(network.unit or ""), bool(network.limits.models))

    def __call__(self, time: Fraction | int) -> str:
        return self.with_unit(self.bare(time))

    def exact(self, time: Fraction | int) -> str:
        """Return a time that was given, such as the walk."""
        return self.with_unit(show(time))

    def cycle_time(self, problem: Problem) -> str:
        """Return the cycle time, so that it works when it is typed back."""
        return self.with_unit(show_cycle_time(problem))

    def step(self, step: Fraction) -> str:
        """Return the step between cycle times, as a ratio if its decimals never end."""
        return self.with_unit(str(step) if decimal_places(step.denominator) is None else show(step))

    def bare(self, time: Fraction | int) -> str:
        """Return a time for a place whose heading has the unit."""
        is_endless = decimal_places(time.denominator) is None
        return about(time) if self.means or is_endless else show(time)

    def with_unit(self, figure: str) -> str:
        """Return '12 s' for '12'."""
        return f"{figure} {self.unit}" if self.unit else figure

    def heading(self, title: str) -> str:
        """Return 'Load (s)' for 'Load'."""
        return f"{title} ({self.unit})" if self.unit else title


def show_cycle_time(problem: Problem) -> str:
    """Write the cycle time so that it works when it is typed back.

    Decimals that never end are rounded up. A longer cycle time can take a station from a long
    task, or let a stage hold more, so there are as many decimals as it takes for neither to happen.
    """
    network, cycle_time = problem.network, problem.in_units(problem.cycle_time)
    if decimal_places(cycle_time.denominator) is not None:
        return show(cycle_time)

    longest = problem.stations_for(range(len(problem)))
    widest = min(max(longest, network.limits.max_parallel), _WIDEST_STAGE_TRIED)

    def rooms(time: Fraction) -> list[int]:
        return [math.floor(stations * time / network.step) for stations in range(1, widest + 1)]

    def forced(at: Problem) -> list[int]:
        return [at.stations_for([task]) for task in range(len(at))]

    for further_places in range(_MOST_FURTHER_PLACES + 1):
        typed = rounded_up(cycle_time, further_places)
        try:
            typed_back = Problem.of(network, typed, problem.layout)
        except InputError:  # too many digits
            break
        if forced(typed_back) == forced(problem) and rooms(typed) == rooms(cycle_time):
            return show(typed)
    return str(cycle_time)


def about(number: Fraction | int) -> str:
    """Return a computed number to two decimals, or to three digits if it is small.

    >>> about(Fraction(1000, 3)), about(Fraction(1, 300)), about(0)
    ('333.33', '0.00333', '0')
    """
    places = max(2, 2 - math.floor(math.log10(abs(number) or 1)))
    return show(round(Fraction(number), places))


def show_units(units: Fraction) -> str:
    """Write a number of units to three digits or more, rounded down as a promise must be.

    >>> show_units(Fraction(200, 3)), show_units(Fraction(12345, 10))
    ('66.6', '1,234')
    """
    scale = 10 ** max(0, 2 - math.floor(math.log10(units or 1)))
    return f"{Decimal(show(Fraction(math.floor(units * scale), scale))):,f}"


def units_made(units: Fraction) -> str:
    """Return '66.6 units' or '1 unit'."""
    figure = show_units(units)
    return f"{figure} {'unit' if figure == '1' else 'units'}"


def percent(chance: float) -> str:
    """Return a chance, rounded down so that it never promises too much.

    >>> percent(0.94999), percent(0.99999), percent(0.5)
    ('94.9%', '>99.9%', '50.0%')
    """
    return ">99.9%" if chance > 0.999 else f"{math.floor(1000 * chance) / 10:.1f}%"
