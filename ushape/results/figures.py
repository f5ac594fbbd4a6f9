"""How figures are written for people: times with their unit, and chances."""

import math
from fractions import Fraction
from typing import NamedTuple

from ushape.basics.numbers import show
from ushape.basics.wording import printable
from ushape.model.network import Network


class Times(NamedTuple):
    """Writes the times of one network. Means over models are rounded; given times never are.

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
        """Return a time that was given or proved, such as the cycle time."""
        return self.with_unit(show(time))

    def bare(self, time: Fraction | int) -> str:
        """Return a time for a place whose heading has the unit."""
        return about(time) if self.means else show(time)

    def with_unit(self, figure: str) -> str:
        """Return '12 s' for '12'."""
        return f"{figure} {self.unit}" if self.unit else figure

    def heading(self, title: str) -> str:
        """Return 'Load (s)' for 'Load'."""
        return f"{title} ({self.unit})" if self.unit else title


def about(number: Fraction | int) -> str:
    """Return a computed number to two decimals, or to three digits if it is small.

    >>> about(Fraction(1000, 3)), about(Fraction(1, 300)), about(0)
    ('333.33', '0.00333', '0')
    """
    places = max(2, 2 - math.floor(math.log10(abs(number) or 1)))
    return show(round(Fraction(number), places))


def percent(chance: float) -> str:
    """Return a chance, rounded down so that it never promises too much.

    >>> percent(0.94999), percent(0.99999), percent(0.5)
    ('94.9%', '>99.9%', '50.0%')
    """
    return ">99.9%" if chance > 0.999 else f"{math.floor(1000 * chance) / 10:.1f}%"
