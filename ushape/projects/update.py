"""Bring a line up to date with a newer version of its spreadsheet.

What changed between the two versions of the sheet is done to the line's tasks. So all that was
typed or drawn in the editor stays, unless the sheet has changed the very same cell.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal, NamedTuple

import networkx as nx

from ushape.basics.errors import InputError
from ushape.model.moves import CurrentLine
from ushape.model.network import Graph
from ushape.model.quantities import is_blank
from ushape.projects.line import Desk, Legs, Line, Proof, Source, drop_outdated_warning


class Difference(NamedTuple):
    """One thing that an update changes. For an arc, `task` comes before `other`."""

    kind: Literal["renamed", "added", "removed", "changed", "linked", "unlinked"]
    task: str
    other: str = ""  # the task's old id, the column of a cell, or the other end of an arc
    old: object = None
    new: object = None


class Update(NamedTuple):
    """A desk after an update, and how the tasks on its board differ from those before."""

    desk: Desk
    differences: list[Difference]
    left: dict[str, str]  # the scenarios that could not follow, each with the cause


def updated_desk(desk: Desk, source: Source) -> Update:
    """Return the desk with the changes of a sheet, on the board and in each scenario."""
    line, differences = _updated(desk.line, source)
    scenarios, left = dict(desk.scenarios), {}
    for name, scenario in desk.scenarios.items():
        try:
            scenarios[name] = line if scenario is desk.line else _updated(scenario, source)[0]
        except InputError as error:
            left[name] = str(error)
    return Update(Desk(line, scenarios), differences, left)


def _updated(line: Line, source: Source) -> tuple[Line, list[Difference]]:
    """New tasks are in no stage."""
    old, ours, new = _earlier_sheet(line, source), line.brief.graph, source.graph
    _check_unit(ours, new)
    ids = _new_ids(old, ours, new)
    graph = _merged(nx.relabel_nodes(old, ids), nx.relabel_nodes(ours, ids), new)
    differences = [*_task_differences(ours, graph, ids), *_arc_differences(ours, graph, ids)]
    follows_column = line.today == _today_of(line.source)
    line = _with_tasks(line, graph, ids) if differences else line
    today = (_today_of(source) if follows_column else None) or line.today
    return replace(line, today=today, source=source), differences


def _earlier_sheet(line: Line, newer: Source) -> Graph:
    """Return the tasks that the sheet had, under the ids that they have in the editor."""
    ours = line.brief.graph
    if line.source is None:
        return ours
    old = line.source.graph
    if "arcs" in line.source.plan and not newer.graph.edges:
        old = nx.create_empty_copy(old)  # the arcs came from a second file, so they stay
    same = _same_tasks(old, ours).items()
    ids = {was: now for was, now in same if was not in ours and now not in old}
    relabelled: Graph = nx.relabel_nodes(old, ids)
    return relabelled


def _today_of(source: Source | None) -> CurrentLine | None:
    """Return the line in the sheet's column of today's stations, if it has such a column."""
    if source and source.current is not None:
        with suppress(InputError):
            return CurrentLine.of(source.current, source.graph)
    return None


def _check_unit(ours: Graph, new: Graph) -> None:
    unit, new_unit = ours.graph.get("unit"), new.graph.get("unit")
    if unit and new_unit and unit != new_unit:
        raise InputError(
            f"the times of the sheet are in {new_unit}, but those of this project are in {unit}. "
            "Convert the sheet, or change the unit and the cycle time in the line's setup"
        )


def _new_ids(old: Graph, ours: Graph, new: Graph) -> dict[str, str]:
    """Return the ids that change. A row that is put in often renumbers all the rows below it.

    So a task follows its description. Another task that has the id which the sheet now uses for
    this one gets out of the way: 7 becomes 7'.
    """
    ids = _same_tasks(old, new)
    taken = {*ids.values(), *(task for task in new if task not in old)}
    for task in dict.fromkeys([*old, *ours]):
        if task not in ids and task in taken and not _is_typed_in_both(task, old, ours, new):
            ids[task] = task
            while ids[task] in new or ids[task] in ours or ids[task] in old:
                ids[task] += "'"
    return {was: now for was, now in ids.items() if was != now}


def _is_typed_in_both(task: str, old: Graph, ours: Graph, new: Graph) -> bool:
    """Whether a task was added in the editor, and then to the sheet under the same id."""
    if task in old:
        return False
    mine, theirs = (graph.nodes[task].get("description") for graph in (ours, new))
    return mine == theirs or not mine


def _same_tasks(one: Graph, other: Graph) -> dict[str, str]:
    """Pair the tasks with the same description. Several with one description pair in order."""
    in_other, pairs = _by_description(other), dict[str, str]()
    for text, tasks in _by_description(one).items():
        if len(tasks) == len(others := in_other.get(text, [])):
            pairs |= zip(tasks, tasks if {*tasks} == {*others} else others, strict=True)
    return pairs


def _by_description(graph: Graph) -> dict[str, list[str]]:
    tasks = defaultdict(list)
    for task, cells in graph.nodes(data=True):
        if description := cells.get("description"):
            tasks[str(description)].append(task)
    return tasks


def _merged(old: Graph, ours: Graph, new: Graph) -> Graph:
    graph = Graph()
    graph.graph.update(ours.graph | {key: value for key, value in new.graph.items() if value})
    graph.graph["warnings"] = new.graph.get("warnings", [])
    for task, cells in new.nodes(data=True):
        if task in ours:
            graph.add_node(task)
            graph.nodes[task].update(_cells(old.nodes.get(task, {}), ours.nodes[task], cells))
        elif task not in old:
            graph.add_nodes_from([(task, dict(cells))])
    typed = [task for task in ours if task not in old and task not in new]
    graph.add_nodes_from((task, dict(ours.nodes[task])) for task in typed)
    sheets = (arc for arc in new.edges if ours.has_edge(*arc) or not old.has_edge(*arc))
    graph.add_edges_from(arc for arc in sheets if arc[0] in graph and arc[1] in graph)
    for first, then in ours.edges:
        drawn = not old.has_edge(first, then) and first in graph and then in graph
        if drawn and not nx.has_path(graph, then, first):  # else the sheet now says the opposite
            graph.add_edge(first, then)
    drop_outdated_warning(graph)
    return graph


def _cells(
    old: Mapping[str, Any], ours: Mapping[str, Any], new: Mapping[str, Any]
) -> dict[str, Any]:
    changed = {name for name in (*old, *new) if _differ(old.get(name), new.get(name))}
    cells = {name: value for name, value in ours.items() if name in new or name not in changed}
    return cells | {name: value for name, value in new.items() if name in changed}


def _differ(one: object, other: object) -> bool:
    return one != other and not (is_blank(one) and is_blank(other))


def _task_differences(ours: Graph, graph: Graph, ids: Mapping[str, str]) -> Iterator[Difference]:
    old_ids = {ids.get(task, task): task for task in ours}
    for task, cells in graph.nodes(data=True):
        if task not in old_ids:
            yield Difference("added", task, new=cells.get("description"))
            continue
        if old_ids[task] != task:
            yield Difference("renamed", task, old_ids[task])
        before = ours.nodes[old_ids[task]]
        for name in dict.fromkeys([*cells, *before]):
            if _differ(before.get(name), cells.get(name)):
                yield Difference("changed", task, name, before.get(name), cells.get(name))
    for task, was in old_ids.items():
        if task not in graph:
            yield Difference("removed", was, old=ours.nodes[was].get("description"))


def _arc_differences(ours: Graph, graph: Graph, ids: Mapping[str, str]) -> Iterator[Difference]:
    before = dict.fromkeys((ids.get(a, a), ids.get(b, b)) for a, b in ours.edges)
    yield from (Difference("linked", *arc) for arc in graph.edges if arc not in before)
    for first, then in before:
        if first in graph and then in graph and not graph.has_edge(first, then):
            yield Difference("unlinked", first, then)


def _with_tasks(line: Line, graph: Graph, ids: Mapping[str, str]) -> Line:
    """A stage that loses all its tasks is closed, unless a rule needs the numbers."""

    def kept(tasks: tuple[str, ...] | frozenset[str]) -> tuple[str, ...]:
        return tuple(now for task in tasks if (now := ids.get(task, task)) in graph)

    brief = replace(line.brief, graph=graph)
    stages = tuple(Legs(*map(kept, legs)) for legs in line.stages)
    if not brief.problem.network.rules.fixed_stage:
        stages = tuple(legs for legs in stages if legs.tasks)
    today = line.today and replace(
        line.today,
        stage_of={ids.get(str(t), t): stage for t, stage in line.today.stage_of.items()},
        side_of={ids.get(str(t), t): side for t, side in line.today.side_of.items()},
    )
    return replace(
        line,
        brief=brief,
        stages=stages,
        pins=frozenset(kept(line.pins)),
        proof=Proof(),
        today=today,
    )
