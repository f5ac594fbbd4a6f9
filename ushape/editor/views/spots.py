"""Where may a held task go?

Checking the whole line once for every place would take too long on a large board. But a move
changes only what two stages hold, and how the task stands to its arcs and rules. So `Holding` is
asked about those stages, and the check about a network of just the task and its relatives.
"""

from collections.abc import Iterator
from itertools import product

from ushape.basics.errors import InputError
from ushape.basics.wording import printable
from ushape.editor.state.edits import placed, without
from ushape.editor.state.line import SIDES, Brief, Legs, Line, Place, Stages
from ushape.editor.state.stored import Json
from ushape.model.feasibility import Violation, find_violations
from ushape.model.holding import Holding
from ushape.model.network import Graph

_PLACING_RULES = ("together", "fixed_stage", "fixed_side")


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
    faults = (next(order.faults(place), None) or next(room.faults(place), None) for place in places)
    return [
        {**place._asdict(), "fault": fault and {"kind": fault.kind, "text": fault.text}}
        for place, fault in zip(places, faults, strict=True)
    ]


class _Order:
    """The task among its relatives, none of which takes any time."""

    def __init__(self, line: Line, task: str) -> None:
        self._task, self._brief = task, Brief(_relatives(line, task), line.brief.cycle_time)
        near = self._brief.graph.__contains__
        self._others = tuple(
            Legs(*(tuple(filter(near, leg)) for leg in legs)) for legs in without(line.stages, task)
        )
        found = find_violations(self._brief.problem, self._brief.plan_of(self._others))
        self._broken = {(v.kind, *v.tasks) for v in found}

    def faults(self, place: Place) -> Iterator[Violation]:
        problem = self._brief.problem
        plan = self._brief.plan_of(placed(self._others, self._task, place))
        for violation in find_violations(problem, plan):
            own = problem.network.index[self._task] in violation.tasks
            if own or (violation.kind, *violation.tasks) not in self._broken:
                yield violation


def _relatives(line: Line, task: str) -> Graph:
    """The task, its neighbours, its `together` groups, and all that a new stage could displace."""
    network, graph = line.brief.problem.network, Graph()
    number, rules = network.index[task], network.rules
    near = {number, *network.predecessors[number], *network.successors[number]}
    near.update(*(rule.tasks for rule in rules.together if number in rule.tasks))
    near.update(rule.task for rule in rules.fixed_stage)
    for name in line.brief.ids(sorted(near)):
        node = line.brief.graph.nodes[name]
        graph.add_node(name, time=0, **{rule: node.get(rule) for rule in _PLACING_RULES})
    graph.add_edges_from([*line.brief.graph.in_edges(task), *line.brief.graph.out_edges(task)])
    return graph


class _Room:
    """What the stages would hold."""

    def __init__(self, line: Line, task: str) -> None:
        self._brief, self._task = line.brief, task
        self._others, self._source = without(line.stages, task), line.places.get(task)
        # Under a peak, a stage that loses its long task may no longer hold the rest.
        self._left_behind: list[Violation] = []
        if self._source and not list(self._broken(self._source, line.stages)):
            self._left_behind += self._broken(self._source, self._others)

    def faults(self, place: Place) -> Iterator[Violation]:
        yield from self._broken(place, placed(self._others, self._task, place))
        if self._source and (place.new or place.stage != self._source.stage):
            yield from self._left_behind

    def _broken(self, place: Place, stages: Stages) -> Iterator[Violation]:
        [legs] = self._brief.plan_of([stages[place.stage - 1]])
        holding = Holding.of(self._brief.problem, *legs)
        for use in holding.uses():
            if use.broken:
                yield Violation(use.limit, f"stage {place.stage} {holding.complaint(use)}", ())
