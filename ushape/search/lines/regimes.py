"""The three ways of annealing a line, which complement each other."""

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

_LEAST_IDLE, _MOST_IDLE = 0.0004, 0.022


def recasting(idle: float) -> Regime:
    """Melt the line and cool it slowly, where a stage may have this share of `idle` time.

    A tight line depends on which parts of the network face each other across the U, and those
    move only in great heat. The idle time is the scale of all that happens afterwards.
    """
    scale = min(max(idle, _LEAST_IDLE), _MOST_IDLE)
    return Regime(
        Prices(fine=1.2 * scale, overload=0.55, excess=1.85, gathering=0.0),
        first_temperature=12.5 * scale,
        last_temperature=0.1 * scale,
        penalty_step=0.014,
        fading=0.9996,
        focus=0.1,
        draws=Draws(pairs=0.7, shortest_zone=18.0, cells_per_task=0.022 / scale**0.5),
    )
