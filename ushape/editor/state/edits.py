"""Changes to a line. None is refused for breaking a rule: judging is the check's job."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import count, product

from ushape.basics.errors import InputError
from ushape.basics.wording import printable
from ushape.model.network import Graph
from ushape.model.rules import parse_labels
from ushape.projects.line import Brief, Legs, Line, Place, Proof, Stages, drop_outdated_warning


def moved(line: Line, tasks: Collection[str], place: Place) -> Line:
    """Put tasks in a place. The stages that they leave empty are closed."""
    require(line.brief.graph, tasks)
    if not 1 <= place.stage <= len(line.stages) + place.new:
        raise InputError(f"there is no stage {place.stage:,}")
    stages = placed(without(line.stages, tasks), tasks, place)
    left = {stage + (place.new and place.stage <= stage) for stage in _stages_of(line, tasks)}
    return replace(line, stages=_closed_if_empty(line, stages, left))


def without(stages: Stages, tasks: Iterable[str]) -> Stages:
    """Take tasks out of their stages, which stay."""
    gone = set(tasks)
    return tuple(Legs(*(tuple(t for t in leg if t not in gone) for leg in legs)) for legs in stages)


def placed(stages: Stages, tasks: Iterable[str], place: Place) -> Stages:
    """Add tasks that are in no stage."""
    at, added = place.stage - 1, tuple(dict.fromkeys(tasks))
    front, back = Legs() if place.new else stages[at]
    legs = Legs(front + added, back) if place.side == "front" else Legs(front, back + added)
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
    require(line.brief.graph, chosen)
    if pin and (loose := chosen - line.places.keys()):
        raise InputError(f"task {printable(min(loose))} is in no stage, so it cannot be pinned")
    return replace(line, pins=line.pins | chosen if pin else line.pins - chosen)


def rebriefed(line: Line, brief: Brief) -> Line:
    """Ask another question of the same stages. What was proved of the old one no longer holds."""
    return replace(line, brief=brief, proof=Proof())


def with_graph(line: Line, graph: Graph) -> Line:
    """Take a changed copy of the line's graph."""
    drop_outdated_warning(graph)
    return rebriefed(line, replace(line.brief, graph=graph))


def linked(line: Line, before: str, after: str) -> Line:
    """Add an arc. One that closes a cycle is refused, with the cycle."""
    require(line.brief.graph, [before, after])
    if line.brief.graph.has_edge(before, after):
        return line
    graph = line.brief.graph.copy()
    graph.add_edge(before, after)
    return with_graph(line, graph)


def unlinked(line: Line, before: str, after: str) -> Line:
    """Remove an arc."""
    if not line.brief.graph.has_edge(before, after):
        raise InputError(f"there is no arc from {printable(before)} to {printable(after)}")
    graph = line.brief.graph.copy()
    graph.remove_edge(before, after)
    return with_graph(line, graph)


def grouped(line: Line, tasks: Collection[str], rule: str) -> Line:
    """Give tasks a new label in the column of a rule, which is `together` or `apart`."""
    graph = line.brief.graph.copy()
    require(graph, tasks)
    if len(set(tasks)) < 2:
        raise InputError(f"select two tasks or more, to keep them {rule}")
    labels = {task: parse_labels(node.get(rule)) for task, node in graph.nodes(data=True)}
    taken = set().union(*labels.values())
    label = next(name for number in count(1) if (name := f"group {number}") not in taken)
    for task in tasks:
        graph.nodes[task][rule] = ";".join([*labels[task], label])
    return with_graph(line, graph)


def ungrouped(line: Line, rule: str, label: str) -> Line:
    """Take a label out of the column of a rule."""
    graph = line.brief.graph.copy()
    for _, node in graph.nodes(data=True):
        if label in (labels := parse_labels(node.get(rule))):
            node[rule] = ";".join(other for other in labels if other != label) or None
    return with_graph(line, graph)


def without_tasks(line: Line, tasks: Collection[str]) -> Line:
    """Remove tasks. What came before one still comes before what came after it."""
    graph = line.brief.graph.copy()
    require(graph, tasks)
    if len(set(tasks)) == len(graph):
        raise InputError("a line needs at least one task, so not all can be removed")
    columns = {name for task in tasks for name in graph.nodes[task]}
    for task in dict.fromkeys(tasks):
        graph.add_edges_from(list(product(graph.pred[task], graph.succ[task])))
        graph.remove_node(task)
    for column in line.brief.limits.columns():  # it stays, though its last cell may have gone
        if column.name in columns:
            graph.nodes[next(iter(graph))].setdefault(column.name, None)
    stages = _closed_if_empty(line, without(line.stages, tasks), _stages_of(line, tasks))
    return with_graph(replace(line, stages=stages, pins=line.pins.difference(tasks)), graph)


def _stages_of(line: Line, tasks: Iterable[str]) -> set[int]:
    return {line.places[task].stage for task in tasks if task in line.places}


def _closed_if_empty(line: Line, stages: Stages, left: set[int]) -> Stages:
    """Close the stages that tasks have left, unless a rule may need the later ones' numbers."""
    rules = line.brief.problem.network.rules.fixed_stage
    fixed = set(line.brief.ids(rule.task for rule in rules))
    numbered = list(enumerate(stages, 1))
    last_fixed = max((stage for stage, legs in numbered if fixed & {*legs.tasks}), default=0)
    return tuple(
        legs for stage, legs in numbered if legs.tasks or stage not in left or stage < last_fixed
    )


def require(graph: Graph, tasks: Collection[str]) -> None:
    """Refuse a task that is not there, and no task at all."""
    if not tasks:
        raise InputError("no task is selected")
    for task in tasks:
        if task not in graph:
            raise InputError(f"there is no task {printable(task)}")
