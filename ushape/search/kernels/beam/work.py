"""What a run of the beam is given, and the memory that it works in."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ushape.search.kernels.beam.layer import Layer
from ushape.search.kernels.bits import Bits, Flags, Floats, Ints
from ushape.search.kernels.loads.candidates import Menu
from ushape.search.kernels.loads.dominance import Load
from ushape.search.kernels.loads.gains import Outlook


class Taste(NamedTuple):
    """Which states a run keeps when it cannot keep all. No proof depends on it."""

    values: Floats  # [task]: a state scores the values of the tasks that it has placed,
    pressure: float  # less this for each stage that its heaviest weighting still needs
    order: Ints  # all tasks, by rising value
    # For variety, only the best state of each kind is kept. The kind is the exclusive or of the
    # `keys` of the tasks left; with `slots`, it is one of so many for each unit of summed `lean`.
    keys: Bits
    lean: Floats
    slots: int


class Goal(NamedTuple):
    """What one run looks for."""

    stages: int
    weights: NDArray[np.int32]  # [task, weighting]
    capacity: int  # the most that a stage holds, of each weighting
    taste: Taste
    width: int
    proof_steps: int  # if not 0, give up after so many steps or at the first state that is lost
    stop: Flags  # set by another thread to end the run


class Work(NamedTuple):
    """The memory of a run."""

    layer: Layer
    queue: Ints  # the trail's rows of the states to expand, best first
    ends: Ints  # [stage]: the row after the last of its layer
    leaders: Ints  # [stage]: the row of the best state of its layer
    remaining: Ints  # the tasks of the state being expanded
    weight_left: NDArray[np.int32]  # [before or after the load, weighting]
    menu: Menu
    outlook: Outlook
    load: Load
    undo: Ints  # [member]: its place on the menu, and the idle limit before it was taken
    gained: Floats  # [member]: the gains of the members before it


class Parent(NamedTuple):
    """The state being expanded."""

    row: int
    stage: int
    key: np.uint64
    lean: float
    score: float  # without the pressure
    idle_budget: int  # the most that this stage can waste if the rest is to fit the later ones
    menu_length: int
