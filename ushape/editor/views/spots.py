"""Where may the held tasks go?

Checking the whole line once for every place would take too long on a large board. But a move
changes only what a few stages hold, and how the tasks stand to their arcs and rules. So the check
is asked about just those stages, and about just the tasks and their relatives.
"""

from collections.abc import Collection, Iterator
from itertools import chain, product

from ushape.editor.state.edits import require
from ushape.model.feasibility import Violation, misplaced
from ushape.model.holding import Holding
from ushape.projects.line import SIDES, Line, Place
from ushape.projects.stored import Json


def spots_view(line: Line, tasks: Collection[str]) -> list[Json]:
    """Return every place, with the first thing that would be wrong if the tasks were there."""
    brief, count = line.brief, len(line.stages)
    require(brief.graph, tasks)
    held = {brief.problem.network.index[task] for task in tasks}
    order, room = _Order(line, held), _Room(line, held)

    def spot(place: Place) -> Json:
        holding = room.held_at(place)
        fault = next(chain(order.faults(place), room.faults(place, holding)), None)
        words = fault and {"kind": fault.kind, "text": fault.text, "tasks": brief.ids(fault.tasks)}
        return {**place._asdict(), "stations": holding.stations, "fault": words}

    sides = SIDES if brief.layout == "u" else SIDES[:1]
    return [
        *(spot(Place(stage, side)) for stage, side in product(range(1, count + 1), sides)),
        *(
            spot(Place(stage, side, new=True))
            for stage, side in product(range(1, count + 2), sides)
        ),
    ]


class _Order:
    """The tasks among their neighbours and `together` groups, and what a new stage may shift."""

    def __init__(self, line: Line, held: set[int]) -> None:
        self._problem, network = line.brief.problem, line.brief.problem.network
        self._held = held
        near = {rule.task for rule in network.rules.fixed_stage}
        for task in held:
            near.update(network.predecessors[task], network.successors[task])
        near.update(*(rule.tasks for rule in network.rules.together if held & {*rule.tasks}))
        places = ((other, line.places.get(str(network.ids[other]))) for other in near - held)
        self._others = {other: (place.stage, place.side) for other, place in places if place}
        self._names = {stage: str(stage) for stage in range(1, len(line.stages) + 2)}
        found = misplaced(self._problem, self._others, self._names)
        self._broken = {(violation.kind, *violation.tasks) for violation in found}

    def faults(self, place: Place) -> Iterator[Violation]:
        places = {
            other: (stage + (place.new and stage >= place.stage), side)
            for other, (stage, side) in self._others.items()
        }
        places |= dict.fromkeys(self._held, (place.stage, place.side))
        for found in misplaced(self._problem, places, self._names):
            is_new = (found.kind, *found.tasks) not in self._broken
            if is_new or self._held.intersection(found.tasks):
                yield found


class _Room:
    """What the stages would hold."""

    def __init__(self, line: Line, held: set[int]) -> None:
        problem, tasks = line.brief.problem, sorted(held)
        self._alone = {"front": Holding.of(problem, tasks), "back": Holding.of(problem, (), tasks)}
        self._others = [
            Holding.of(problem, *([task for task in leg if task not in held] for leg in legs))
            for legs in line.plan
        ]
        # Under a peak, a stage that loses its long task may no longer hold the rest.
        self._left_behind = [
            violation
            for stage, (front, back) in enumerate(line.plan, 1)
            if held.intersection([*front, *back]) and Holding.of(problem, front, back).fits
            for violation in _broken(self._others[stage - 1], stage)
        ]

    def held_at(self, place: Place) -> Holding:
        alone = self._alone[place.side]
        return alone if place.new else self._others[place.stage - 1].joined(alone)

    def faults(self, place: Place, holding: Holding) -> Iterator[Violation]:
        yield from _broken(holding, place.stage)
        yield from (left for left in self._left_behind if place.new or left.stage != place.stage)


def _broken(holding: Holding, stage: int) -> Iterator[Violation]:
    for use in holding.uses():
        if use.broken:
            yield Violation(use.limit, f"stage {stage} {holding.complaint(use)}", (), stage)
