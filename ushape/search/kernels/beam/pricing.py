"""What a load adds to the cost of the second goals, and the least that the line then costs."""

from ushape.search.kernels.beam.work import Parent
from ushape.search.kernels.bits import Ints
from ushape.search.kernels.jit import helper, routine
from ushape.search.kernels.loads.load import Load
from ushape.search.kernels.problem.costs import (
    CROSSING,
    FURTHER,
    KEPT,
    MOVE,
    NEW,
    PRESENT,
    SPLIT,
    Costs,
    count_homes,
    moves_ahead,
    neighbours_in,
)
from ushape.search.kernels.problem.tasks import Tasks

STAGE, PASSED, SPENT = range(3)  # the words after the tasks left, in the row of a state


@routine
def price_load(
    tasks: Tasks, costs: Costs, load: Load, members: Ints, parent: Parent, later: int
) -> int:
    """Write the state after a load. Return the least cost of a line with `later` more layers."""
    spent, backs = parent.spent, 0
    if costs.further_price:
        spent += FURTHER * (parent.opening.layers - 1)
    for task in members:
        backs += load.side[task]
        if costs.further_price:
            spent -= FURTHER * costs.filled[task]
        if costs.move_price and costs.home[task] != NEW and costs.home[task] != parent.match:
            spent += MOVE
        if costs.split_price:
            for side in range(2):
                spent += SPLIT * neighbours_in(tasks, load.left, task, side)
    if costs.crossing_price and 0 < backs < len(members):
        spent += CROSSING
    load.state[len(load.left) + PASSED], load.state[len(load.left) + SPENT] = parent.passed, spent
    if not costs.move_price or spent > costs.budget:
        return spent
    count_homes(tasks, costs, load.left, load.homes)
    return spent + MOVE * moves_ahead(load.homes, parent.passed, later)


@helper
def moves_saved(costs: Costs, homes: Ints, parent: Parent, task: int) -> int:
    """Return at most how many moves fewer a line needs if the next stage takes a task.

    A task of the home that the stage matches stays. One that is drawn from a later home moves,
    which is a loss unless that home has a task too many anyway.
    """
    home = costs.home[task] if costs.move_price else NEW
    if home == NEW:
        return 0
    if home == parent.match:
        return 1
    return -1 if home >= parent.passed and homes[KEPT, home] == homes[PRESENT, home] else 0
