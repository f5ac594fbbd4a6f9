"""Where may a held task go?

Checking the whole line once for every place would take too long on a large board. But a move
changes only what two stages hold, and how the task stands to its arcs and rules. So the check is
asked about just those stages, and about just the task and its relatives.
"""

from collections.abc import Iterator
from itertools import chain, product

from ushape.basics.errors import InputError
from ushape.basics.wording import printable
from ushape.editor.state.line import SIDES, Line, Place
from ushape.editor.state.stored import Json
from ushape.model.feasibility import Violation, misplaced
from ushape.model.holding import Holding


def spots_view(line: Line, task: str) -> list[Json]:
    """Return every place, with the first thing that would be wrong if the task were there."""
    if task not in line.brief.graph:
        raise InputError(f"there is no task {printable(task)}")
    order, room, count = _Order(line, task), _Room(line, task), len(line.stages)
    sides = SIDES if line.brief.layout == "u" else SIDES[:1]
    places = [
        *(Place(stage, side) for stage, side in product(range(1, count + 1), sides)),
        *(Place(stage, side, new=True) for stage, side in product(range(1, count + 2), sides)),
    ]
    faults = (next(chain(order.faults(place), room.faults(place)), None) for place in places)
    return [
        {**place._asdict(), "fault": fault and {"kind": fault.kind, "text": fault.text}}
        for place, fault in zip(places, faults, strict=True)
    ]


class _Order:
    """The task among its neighbours, its `together` groups, and all that a new stage may shift."""

    def __init__(self, line: Line, task: str) -> None:
        self._problem, network = line.brief.problem, line.brief.problem.network
        self._task = number = network.index[task]
        near = {*network.predecessors[number], *network.successors[number]}
        near.update(*(rule.tasks for rule in network.rules.together if number in rule.tasks))
        near.update(rule.task for rule in network.rules.fixed_stage)
        places = ((other, line.places.get(str(network.ids[other]))) for other in near - {number})
        self._others = {other: (place.stage, place.side) for other, place in places if place}
        self._names = {stage: str(stage) for stage in range(1, len(line.stages) + 2)}
        found = misplaced(self._problem, self._others, self._names)
        self._broken = {(violation.kind, *violation.tasks) for violation in found}

    def faults(self, place: Place) -> Iterator[Violation]:
        places = {
            other: (stage + (place.new and stage >= place.stage), side)
            for other, (stage, side) in self._others.items()
        }
        places[self._task] = place.stage, place.side
        for found in misplaced(self._problem, places, self._names):
            if self._task in found.tasks or (found.kind, *found.tasks) not in self._broken:
                yield found


class _Room:
    """What the stages would hold."""

    def __init__(self, line: Line, task: str) -> None:
        problem, self._source = line.brief.problem, line.places.get(task)
        number = problem.network.index[task]
        self._alone = {
            "front": Holding.of(problem, [number]),
            "back": Holding.of(problem, (), [number]),
        }
        self._others = [
            Holding.of(problem, *([t for t in leg if t != number] for leg in legs))
            for legs in line.plan
        ]
        # Under a peak, a stage that loses its long task may no longer hold the rest.
        self._left_behind: list[Violation] = []
        if self._source and self._held_at(self._source).fits:
            self._left_behind += _broken(self._others[self._source.stage - 1], self._source.stage)

    def faults(self, place: Place) -> Iterator[Violation]:
        yield from _broken(self._held_at(place), place.stage)
        if self._source and (place.new or place.stage != self._source.stage):
            yield from self._left_behind

    def _held_at(self, place: Place) -> Holding:
        alone = self._alone[place.side]
        return alone if place.new else self._others[place.stage - 1].joined(alone)


def _broken(holding: Holding, stage: int) -> Iterator[Violation]:
    for use in holding.uses():
        if use.broken:
            yield Violation(use.limit, f"stage {stage} {holding.complaint(use)}", ())
