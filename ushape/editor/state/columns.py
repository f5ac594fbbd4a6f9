"""The columns of the task grid: which there are, and adding or removing one."""

from dataclasses import replace
from functools import lru_cache
from typing import Literal, NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.wording import quoted
from ushape.editor.state.edits import rebriefed, with_graph
from ushape.model.limits import LIMIT_BY_NAME, LIMITS, Limits
from ushape.model.rules import ATTRIBUTES
from ushape.model.study import PARTS, STUDY
from ushape.projects.line import Brief, Line

Holds = Literal[
    "id", "text", "times", "numbers", "derived", "predecessors", "successors", "category", "any"
]

ORDER = "column_order"  # of the graph; without it, a column's place would depend on its blanks
PLAIN = "plain"

_OWN = ("time", "description", STUDY, PARTS)
_RULE_HINTS = {
    "together": "Tasks with the same label share a stage.",
    "apart": "Tasks with the same label are in different stages.",
    "fixed_stage": "The stages that the task may be in, such as 1, or 2-4.",
    "fixed_side": "The leg that the task must be on: front or back.",
    "max_parallel": "The most stations that the stage of this task may have.",
}
_CATEGORY_HINT = "The kind of work, such as value or waste. It colours the board."


class Column(NamedTuple):
    """`name` is the node attribute that the column shows, if it shows one."""

    name: str
    header: str
    holds: Holds
    hint: str = ""
    role: str = ""
    removable: bool = False


class Offer(NamedTuple):
    """A kind of column that can be added. It has a `number` to give, if that has a label."""

    kind: str
    group: str
    title: str
    name: str | None = None  # what the user may call it; None if the name is fixed
    number: str = ""
    hint: str = ""


@lru_cache(maxsize=8)
def columns_of(brief: Brief) -> tuple[Column, ...]:
    """Return the columns. The first four and the last are always there."""
    network = brief.problem.network
    header = f"Time ({network.unit})" if network.unit else "Time"
    time = Column("time", header, "times", "The time that a person needs for the task.")
    if network.quantities.models:
        time = Column("time", header, "derived", "The mean of the models' times.", "mix")
    return (
        Column("", "Task", "id", "A short id. Leave it blank, and the task gets the next one."),
        Column("description", "Description", "text"),
        time,
        Column("", "Predecessors", "predecessors", "Tasks that come before this one, as: 1, 4"),
        *(_further(brief, name) for name in _further_names(brief)),
        Column("", "Successors", "successors"),
    )


def further_columns(brief: Brief) -> list[str]:
    """Return the attributes that came from the user's own columns."""
    return [name for name in _further_names(brief) if name not in (PARTS, *ATTRIBUTES)]


@lru_cache(maxsize=8)
def _further_names(brief: Brief) -> list[str]:
    found = dict.fromkeys(name for _, node in brief.graph.nodes(data=True) for name in node)
    ordered = dict.fromkeys([*brief.graph.graph.get(ORDER, ()), *found])
    return [name for name in ordered if name in found and (name == PARTS or name not in _OWN)]


def _further(brief: Brief, name: str) -> Column:
    if name in ATTRIBUTES:
        return Column(name, name, "text", _RULE_HINTS.get(name, ""), "rule", removable=True)
    if name == PARTS:
        if any(len(parts) > 1 for parts in brief.problem.network.study.parts):
            return Column(name, "Category", "derived", "The parts of the time.", removable=True)
        return Column(name, "Category", "category", _CATEGORY_HINT, removable=True)
    kind = next((column.kind for column in brief.limits.columns() if column.name == name), None)
    if kind is None:
        return Column(name, name, "any", "This column has no effect on the line.", removable=True)
    holds: Holds = "numbers"
    if kind.holds in ("times", "labels"):
        holds = "times" if kind.holds == "times" else "text"
    return Column(name, name, holds, f"This column holds {kind.looks_like}.", kind.role)


def offers() -> list[Offer]:
    """Return every kind of column: each rule, each limit that reads one, and two more."""
    return [
        *(Offer(rule, "Rules", rule, hint=_RULE_HINTS.get(rule, "")) for rule in ATTRIBUTES),
        *(
            Offer(
                kind=limit.name,
                group=limit.group,
                title=limit.row.capitalize() or limit.label,
                name="" if limit.row else limit.label,
                number=limit.label if limit.takes == "columns" else "",
                hint=f"The column holds {limit.column.looks_like}.",
            )
            for limit in LIMITS
            if limit.column
        ),
        Offer(PARTS, "Others", "Category", hint=_CATEGORY_HINT),
        Offer(PLAIN, "Others", "Notes", "Notes", hint="The column has no effect on the line."),
    ]


def with_column(line: Line, kind: str, name: str, number: str = "") -> Line:
    """Add a column of one of the `offers`. A limit may also take a column that is there."""
    brief, limit = line.brief, LIMIT_BY_NAME.get(kind) if kind not in ATTRIBUTES else None
    if kind in (PARTS, *ATTRIBUTES):
        name = kind
    elif name in (*_OWN, *ATTRIBUTES):
        raise InputError(f"{quoted(name)} has a meaning of its own; choose another name")
    names = _further_names(brief)
    if name in names and not (limit and _further(brief, name).holds == "any"):
        raise InputError(f"there is a column {quoted(_further(brief, name).header)} already")
    limits = brief.limits.stored()
    if limit and limit.takes == "columns":
        limits[kind] = limits.get(kind, {}) | {name: number}
    elif limit:
        if kind in limits:
            raise InputError(f"the column {quoted(limits[kind])} is used for this already")
        limits[kind] = name
    # The times of a new model begin as the tasks' own, so that the line does not lose its work.
    is_model = limit and limit.column and (limit.takes, limit.column.holds) == ("columns", "times")
    graph = brief.graph.copy()
    graph.graph[ORDER] = list(dict.fromkeys([*names, name]))
    if name not in names:
        for _, node in graph.nodes(data=True):
            node[name] = node.get("time") if is_model else None
    return rebriefed(line, replace(brief, graph=graph, limits=Limits.parse(limits)))


def without_column(line: Line, column: Column) -> Line:
    """Remove a column that no limit reads."""
    if not column.removable:
        raise InputError(f"the column {quoted(column.header)} is needed")
    graph = line.brief.graph.copy()
    for _, node in graph.nodes(data=True):
        node.pop(column.name, None)
    return with_graph(line, graph)
