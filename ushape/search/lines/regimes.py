"""The three ways of annealing a line, which complement each other."""

import math

from ushape.search.kernels.annealing.anneal import Regime
from ushape.search.kernels.annealing.parts import Draws
from ushape.search.kernels.annealing.prices import Prices

# Keeps the line feasible, and closes many stages where there is idle time to spare.
GATHERING = Regime(
    Prices(fine=1e6, overload=0.0, excess=0.0, gathering=1.0),
    first_temperature=0.02,
    last_temperature=0.002,
)

# Works an overload off quickly, by high penalties, and leaves the line's arrangement as it is.
FORCING = Regime(
    Prices(fine=0.003, overload=1.0, excess=0.0, gathering=0.0),
    first_temperature=0.001,
    last_temperature=0.0004,
    penalty_step=0.2,
    focus=0.2,
)

_TIGHT, _ROOMY = 0.0004, 0.014  # shares of idle time


def recasting(idle: float) -> Regime:
    """Melt the line and cool it slowly, where a stage may have this share of `idle` time.

    A line's last stage is saved by which parts of the network face each other across the U, and
    those move only in great heat. The idle time is the scale of all that happens afterwards.
    """
    room = math.log(min(max(idle, _TIGHT), _ROOMY) / _TIGHT, _ROOMY / _TIGHT)

    def between(tight: float, roomy: float) -> float:
        return tight * math.pow(roomy / tight, room)

    return Regime(
        Prices(between(0.0005, 0.018), between(0.8, 0.24), between(2.6, 1.5), gathering=0.0),
        first_temperature=between(0.002, 0.25),
        last_temperature=between(0.00007, 0.0045),
        penalty_step=between(0.002, 0.016),
        fading=0.9996,
        focus=between(0.09, 0.15),
        pushing=between(0.14, 0.25),
        draws=Draws(
            pairs=between(0.76, 0.56), shortest_zone=18.0, cells_per_task=between(2.8, 0.17)
        ),
    )
