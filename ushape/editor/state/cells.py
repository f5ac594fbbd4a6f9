"""Writing text into cells of the task grid. Rows and columns count from 0."""

import re
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import count
from typing import NamedTuple, TypeVar

from ushape.basics.errors import InputError
from ushape.basics.numbers import not_negative
from ushape.basics.sizes import MAX_TASKS
from ushape.basics.units import amount, duration, seconds_per
from ushape.basics.wording import printable, quoted
from ushape.editor.state.columns import ORDER, Column, columns_of
from ushape.editor.state.edits import with_graph
from ushape.model.network import Graph
from ushape.model.quantities import is_blank
from ushape.model.study import STUDY
from ushape.projects.line import Legs, Line
from ushape.reading.files.sheet import id_of
from ushape.reading.table.references import Ids

_Value = TypeVar("_Value")

LONGEST_NAME = 100
_PLAIN_NUMBER = re.compile(r"(0|[1-9]\d{0,14})(\.\d{1,14})?", re.ASCII)
_NUMBERED = re.compile(r"(.*?)(\d{1,9})", re.ASCII)


class Cell(NamedTuple):
    row: int
    column: int
    text: str


def written(line: Line, cells: Sequence[Cell]) -> Line:
    """Write all cells, or refuse all. A row after the last is a new task, which is in no stage."""
    brief, columns = line.brief, columns_of(line.brief)
    for row, at, _ in cells:
        if not (0 <= row < MAX_TASKS and 0 <= at < len(columns)):
            raise InputError(f"there is no cell in row {row + 1:,} and column {at + 1:,}")
    ids = _ids_after(list(brief.graph), cells)
    renamed = dict(zip(brief.graph, ids, strict=False))
    graph = _rebuilt(line, ids, renamed)
    unit = brief.problem.network.unit
    for row, at, text in cells:
        if (column := columns[at]).name:
            node = graph.nodes[ids[row]]
            value = _value(column, text.strip(), ids[row], unit)
            if column.name == "time" and value != node.get("time"):
                node.pop(STUDY, None)  # it no longer says how this time was made
            node[column.name] = value
    _relink(graph, [(ids[row], columns[at].holds, text) for row, at, text in cells])
    after = with_graph(_with_names(line, renamed), graph)
    only_words = all(_is_only_words(columns[cell.column]) for cell in cells)
    return replace(after, proof=line.proof) if only_words and len(ids) == len(renamed) else after


def inserted(line: Line, row: int) -> Line:
    """Add a blank task above a row."""
    ids = list(line.brief.graph)
    if not 0 <= row <= len(ids):
        raise InputError(f"there is no row {row + 1:,}")
    kept = dict(zip(ids, ids, strict=True))
    ids.insert(row, _next_id(ids[-1], kept))
    return with_graph(line, _rebuilt(line, ids, kept))


def _is_only_words(column: Column) -> bool:
    """Return whether no solver looks at a column, so that a proof outlives a change to it."""
    return column.name == "description" or column.holds in ("any", "category")


def _ids_after(old: list[str], cells: Sequence[Cell]) -> list[str]:
    """A blank id leaves a task its own, and gives a new task the next."""
    ids = old + [""] * (max((cell.row + 1 for cell in cells), default=0) - len(old))
    for row, column, text in cells:
        if column == 0 and (name := printable(id_of(text))):
            if len(name) > LONGEST_NAME:
                raise InputError(f"the id {quoted(name)} has more than {LONGEST_NAME} characters")
            ids[row] = name
    taken: set[str] = set()
    for name in filter(None, ids):
        if name in taken:
            raise InputError(f"there is a task {quoted(name)} already")
        taken.add(name)
    for row in range(len(old), len(ids)):
        ids[row] = ids[row] or _next_id(ids[row - 1], taken)
        taken.add(ids[row])
    return ids


def _next_id(last: str, taken: Collection[str]) -> str:
    """Return a free id that goes on from the last.

    >>> _next_id("T09", {"T10"}), _next_id("C", ()), _next_id("Pack", {"Pack"})
    ('T11', 'D', '2')
    """
    names: Iterable[str]
    if numbered := _NUMBERED.fullmatch(last):
        stem, digits = numbered.groups()
        names = (f"{stem}{number:0{len(digits)}}" for number in count(int(digits) + 1))
    elif re.fullmatch("[A-Ya-y]", last) and chr(ord(last) + 1) not in taken:
        names = [chr(ord(last) + 1)]
    else:
        names = map(str, count(len(taken) + 1))
    return next(name for name in names if name not in taken)


def _rebuilt(line: Line, ids: Sequence[str], renamed: Mapping[str, str]) -> Graph:
    """Copy the graph with these tasks in this order. Those that are new take no time."""
    old, graph = line.brief.graph, Graph()
    further = [column.name for column in columns_of(line.brief) if column.name][2:]
    graph.graph.update(old.graph | {ORDER: further})
    nodes = {renamed[task]: node for task, node in old.nodes(data=True)}
    blank = {"time": 0, **dict.fromkeys(further)}
    graph.add_nodes_from((task, nodes.get(task, blank)) for task in ids)
    graph.add_edges_from((renamed[before], renamed[after]) for before, after in old.edges)
    return graph


def _value(column: Column, text: str, task: str, unit: str | None) -> object:
    what = f"{quoted(column.header)} of task {printable(task)}"
    if column.name == "time":
        what = f"the time of task {printable(task)}"
    if column.holds == "derived":
        raise InputError(f"{what} follows from other columns, so it cannot be typed")
    if is_blank(text):
        return 0 if column.name == "time" else None
    match column.holds:
        case "times" if seconds_per(text.lstrip("0123456789.,/")):  # it ends in a unit
            return not_negative(duration(text, what, unit), what)
        case "times" | "numbers":
            return not_negative(amount(text, what), what)
        case "category":
            return {text: 1}
        case "any" if _PLAIN_NUMBER.fullmatch(text):  # so that a limit can take the column later
            return Fraction(text)
    return text


def _relink(graph: Graph, cells: Sequence[tuple[str, str, str]]) -> None:
    """Give tasks the predecessors and successors that their cells list, in place of the old."""
    lists = [cell for cell in cells if cell[1] in ("predecessors", "successors")]
    if not lists:
        return
    ids, arcs = Ids(graph), []
    for task, side, text in lists:
        others, unknown = ids.listed_in(text.strip())
        if unknown:
            raise InputError(
                f"task {printable(task)} lists {side[:-1]} {quoted(unknown[0])}, "
                f"which {ids.why_unknown(unknown[0], text)}"
            )
        if side == "predecessors":
            graph.remove_edges_from(list(graph.in_edges(task)))
            arcs += [(other, task) for other in others]
        else:
            graph.remove_edges_from(list(graph.out_edges(task)))
            arcs += [(task, other) for other in others]
    graph.add_edges_from(arcs)


def _with_names(line: Line, renamed: Mapping[str, str]) -> Line:
    """A task that is renamed keeps its stage, its pin and its place in today's line."""
    changed: dict[Hashable, str] = {old: new for old, new in renamed.items() if old != new}
    if not changed:
        return line

    def rekeyed(by_task: Mapping[Hashable, _Value]) -> dict[Hashable, _Value]:
        kept = {task: value for task, value in by_task.items() if task not in changed}
        return kept | {new: by_task[old] for old, new in changed.items() if old in by_task}

    if today := line.today:
        today = replace(today, stage_of=rekeyed(today.stage_of), side_of=rekeyed(today.side_of))
    stages = (Legs(*(tuple(renamed[t] for t in leg) for leg in legs)) for legs in line.stages)
    pins = frozenset(renamed[task] for task in line.pins)
    return replace(line, stages=tuple(stages), pins=pins, today=today)
