"""A line whose stages float.

A stage has no number, but a *place* between the entrance, at 0, and the `BEND`. A task's *position*
is that place on the front, and its mirror image beyond the bend at the back; it rises along every
arc that joins two stages.
"""

from typing import NamedTuple

from ushape.search.kernels.bits import Bits, Floats, Ints

BEND = 2**52
EXIT = 2 * BEND


class Line(NamedTuple):
    """Stages may be overloaded. The arrays of what tasks add end with a 0, for "no task".

    A stage keeps its choice of layers. Those after the first are taken off its load and weight.
    """

    rests: Ints  # [task]
    long: Ints  # [task]
    weights: Floats  # [task]: a stage that is not overloaded holds at most 1
    penalties: Floats  # [task]: what it adds to the price of its stage's overload
    stage: Ints  # [task]
    position: Ints  # [task]
    members: Ints  # [stage]: the first `size` count
    size: Ints  # [stage]
    choice: Ints  # [stage]
    load: Ints  # [stage]
    strain: Floats  # [stage]: its further overload under the stage limits, in cycle times
    long_tasks: Ints  # [stage]
    weight: Floats  # [stage]
    penalty: Floats  # [stage]
    place: Ints  # [stage]
    troubled: Ints  # the tasks that were in overloaded stages when the sweep began
    random: Bits  # the generator's one word


class Part(NamedTuple):
    """Up to two tasks of one stage."""

    stage: int
    first: int
    second: int
