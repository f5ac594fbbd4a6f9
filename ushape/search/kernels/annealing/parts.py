"""Draw parts of stages, and find each a partner.

Two parts drawn blindly hardly ever fit each other's stages. So a part is filed in a grid, by place
and by size, and is offered to the part that was filed in its cell before.
"""

from typing import NamedTuple

from ushape.search.kernels.annealing.line import BEND, Line, Part
from ushape.search.kernels.bits import Ints, uniform
from ushape.search.kernels.jit import helper
from ushape.search.kernels.problem.tasks import Tasks

_WITH_IDLE = 0.3  # the chance that a part is filed by the room that it would leave


class Draws(NamedTuple):
    """Which parts are drawn, and which meet."""

    pairs: float = 0.35  # the chance of two tasks
    nothing: float = 0.03  # and of none
    shortest_zone: float = 5.0  # stages
    cells_per_task: float = 0.3  # the more, the closer in size are the parts that meet


class Grid(NamedTuple):
    """Zones along the line, and bins of size. Both are cut anew for each sweep."""

    zones: float
    zone_offset: float
    bins: int
    bins_per_tick: float


@helper
def cut_grid(tasks: Tasks, line: Line, stages: int, cells: Ints, draws: Draws) -> Grid:
    """Short zones suit tasks with narrow windows, and long ones allow finer bins."""
    zones = 2 * max(1.0, stages / (2 * draws.shortest_zone)) ** uniform(line.random)
    bins = max(4.0, draws.cells_per_task * len(line.stage) / zones) * (1 + uniform(line.random))
    bins = min(bins, len(cells) // (zones + 2) - 1)
    return Grid(zones, uniform(line.random), int(bins) + 1, bins / tasks.cycle_time)


@helper
def draw_part(line: Line, troubled: int, draws: Draws) -> Part:
    """Draw a part from the stage of one of so many troubled tasks, or with 0 of any task."""
    nobody = second = len(line.stage)
    chance, kind = uniform(line.random), uniform(line.random)
    first = line.troubled[int(chance * troubled)] if troubled else int(chance * nobody)
    stage = line.stage[first]
    if kind > 1 - draws.nothing:
        first = nobody
    elif kind < draws.pairs and line.size[stage] > 2:
        second = line.members[stage, int(kind / draws.pairs * line.size[stage])]
    return Part(stage, first, nobody if second == first else second)


@helper
def partner(tasks: Tasks, line: Line, grid: Grid, cells: Ints, part: Part, smaller: bool) -> Part:
    """Return the part that was filed in a part's cell, and file this one in its place.

    A part that is drawn again and again would mostly meet itself. So it is not filed, and looks
    among those that are somewhat `smaller`.
    """
    size = line.rests[part.first] + line.rests[part.second]
    if part.first == len(line.stage) or uniform(line.random) < _WITH_IDLE:
        size += tasks.cycle_time - line.load[part.stage]
    zone = int(line.place[part.stage] / BEND * grid.zones + grid.zone_offset)
    size_bin = min(int(max(0, size) * grid.bins_per_tick), grid.bins - 1)
    cell = zone * grid.bins + size_bin
    if smaller:
        cell -= int(size_bin * uniform(line.random) ** 3 + uniform(line.random))
    other = Part(cells[cell, 0], cells[cell, 1], cells[cell, 2])
    cells[cell, 0], cells[cell, 1], cells[cell, 2] = other if smaller else part
    return other


@helper
def is_intact(line: Line, part: Part) -> bool:
    """Return whether a part that was filed is still in its stage."""
    for task in (part.first, part.second):
        if task < len(line.stage) and line.stage[task] != part.stage:
            return False
    return bool(line.size[part.stage])
