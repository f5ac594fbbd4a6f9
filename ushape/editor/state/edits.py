"""Changes to a line. None is refused for breaking a rule: judging is the check's job."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import product

from ushape.basics.errors import InputError
from ushape.basics.wording import printable
from ushape.editor.state.line import Brief, Legs, Line, Place, Proof, Stages
from ushape.model.network import Graph


def moved(line: Line, task: str, place: Place) -> Line:
    """Put a task in a place. The stage that it leaves empty is closed."""
    _require(line.brief.graph, [task])
    if not 1 <= place.stage <= len(line.stages) + place.new:
        raise InputError(f"there is no stage {place.stage:,}")
    stages = placed(without(line.stages, task), task, place)
    if source := line.places.get(task):
        stages = _closed_if_empty(line, stages, source.stage, place)
    return replace(line, stages=stages)


def without(stages: Stages, task: str) -> Stages:
    """Take a task out of its stage, which stays."""
    return tuple(Legs(*(tuple(t for t in leg if t != task) for leg in legs)) for legs in stages)


def placed(stages: Stages, task: str, place: Place) -> Stages:
    """Add a task that is in no stage."""
    at = place.stage - 1
    front, back = Legs() if place.new else stages[at]
    legs = Legs((*front, task), back) if place.side == "front" else Legs(front, (*back, task))
    return (*stages[:at], legs, *stages[at + (not place.new) :])


def closed(line: Line, stage: int) -> Line:
    """Close a stage. Its tasks are then in none."""
    if not 1 <= stage <= len(line.stages):
        raise InputError(f"there is no stage {stage:,}")
    pins = line.pins.difference(line.stages[stage - 1].tasks)
    return replace(line, stages=line.stages[: stage - 1] + line.stages[stage:], pins=pins)


def pinned(line: Line, tasks: Iterable[str], pin: bool) -> Line:
    """Pin tasks where they are, or let them go."""
    chosen = frozenset(tasks)
    _require(line.brief.graph, chosen)
    if pin and (loose := chosen - line.places.keys()):
        raise InputError(f"task {printable(min(loose))} is in no stage, so it cannot be pinned")
    return replace(line, pins=line.pins | chosen if pin else line.pins - chosen)


def rebriefed(line: Line, brief: Brief) -> Line:
    """Ask another question of the same stages. What was proved of the old one no longer holds."""
    return replace(line, brief=brief, proof=Proof())


def with_task(
    line: Line,
    task: str,
    attributes: Mapping[str, object],
    predecessors: Iterable[str],
    successors: Iterable[str],
) -> Line:
    """Change a task, or add one, which is then in no stage."""
    graph = line.brief.graph.copy()
    graph.add_node(task, **attributes)
    arcs = [*product(predecessors, [task]), *product([task], successors)]
    _require(graph, (end for arc in arcs for end in arc))
    graph.remove_edges_from([*graph.in_edges(task), *graph.out_edges(task)])
    graph.add_edges_from(arcs)
    return rebriefed(line, replace(line.brief, graph=graph))


def without_task(line: Line, task: str) -> Line:
    """Remove a task. What came before it still comes before what came after it."""
    graph = line.brief.graph.copy()
    _require(graph, [task])
    graph.add_edges_from(list(product(graph.pred[task], graph.succ[task])))
    graph.remove_node(task)
    stages = without(line.stages, task)
    if source := line.places.get(task):
        stages = _closed_if_empty(line, stages, source.stage)
    rest = replace(line, stages=stages, pins=line.pins - {task})
    return rebriefed(rest, replace(line.brief, graph=graph))


def _closed_if_empty(line: Line, stages: Stages, source: int, to: Place | None = None) -> Stages:
    """Close the stage that a task has left, unless a rule may need the later ones' numbers."""
    at = source - 1 + bool(to and to.new and to.stage <= source)
    rules = line.brief.problem.network.rules.fixed_stage
    fixed = set(line.brief.ids(rule.task for rule in rules))
    if stages[at].tasks or any(fixed.intersection(legs.tasks) for legs in stages[at:]):
        return stages
    return stages[:at] + stages[at + 1 :]


def _require(graph: Graph, tasks: Iterable[str]) -> None:
    for task in tasks:
        if task not in graph:
            raise InputError(f"there is no task {printable(task)}")
