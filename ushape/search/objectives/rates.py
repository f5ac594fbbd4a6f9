"""What the beam gives up for one step in the last goal, in its score for full stages.

At too high a rate it wastes idle time early, and finds no line. At too low a rate it ignores the
goal. So most runs try a rate near the one that found the beam's cheapest line.
"""

import numpy as np

_LOWEST, _HIGHEST = 0.005, 2.0  # in full stages
_CAUTIOUS = 0.01
_NEAR, _CHANCE_OF_NEAR = 3.0, 0.75  # a factor


class Rates:
    """Draws rates, and keeps the `cost` of the cheapest line that they have found."""

    def __init__(self, cost: int, must_find: bool) -> None:
        """Unless the first runs `must_find` some line, they try all rates alike."""
        self.cost, self._best = cost, _CAUTIOUS if must_find else 0.0

    def draw(self, rng: np.random.Generator) -> float:
        """Return the rate for a run."""
        if self._best and rng.random() < _CHANCE_OF_NEAR:
            return float(self._best * _NEAR ** rng.uniform(-1, 1))
        return float(_LOWEST * (_HIGHEST / _LOWEST) ** rng.random())

    def note(self, rate: float, cost: int) -> None:
        """Learn from a run that found a line."""
        if cost < self.cost:
            self.cost, self._best = cost, min(max(rate, _LOWEST), _HIGHEST)
