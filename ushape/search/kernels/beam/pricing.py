"""What a load adds to the cost of the second goals, and the least that the line then costs."""

from ushape.search.kernels.beam.work import Goal, Parent, Work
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

_LEAST_SPARE, _MOST_SHORTAGE, _THRIFT_POWER = 1e-9, 4.0, 4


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


@helper
def moves_by_tolls(costs: Costs, parent: Parent) -> float:
    """Return the Lagrangian bound on a line's moves. The next load's `toll_saved` comes off it."""
    worth = costs.worth[parent.passed, parent.opening.later]
    return float(parent.spent // MOVE + parent.totals.tolls - worth)


@helper
def toll_saved(costs: Costs, parent: Parent, task: int) -> float:
    """Return what a task is worth in the next stage: its toll, less 1 if that is a move."""
    moves = costs.home[task] != NEW and costs.home[task] != parent.match
    return float(costs.tolls[task] - moves)


@helper
def thrift(goal: Goal, work: Work, layers: int) -> float:
    """Return a factor on the score for full stages, where so many `layers` are still to come.

    Idle time saves moves, so a run would spend it all in its first stages. The factor rises as each
    layer has less to spare than it had at the start. The best state sets it for its whole layer.
    """
    depth = goal.layers - layers
    if not work.spare[depth]:
        heaviest = 0
        for weight in work.weight_left[0]:
            heaviest = max(heaviest, weight)
        work.spare[depth] = max(1 - heaviest / goal.capacity / layers, _LEAST_SPARE)
    return float(min(work.spare[0] / work.spare[depth], _MOST_SHORTAGE) ** _THRIFT_POWER)
