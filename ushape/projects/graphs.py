"""Tasks and arcs as JSON, whole or as their difference from others. Numbers stay exact."""

import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ushape.model.network import Graph

_RATIO = re.compile(r"-?\d+(/\d+)?", re.ASCII)


def dump_graph(graph: Graph, before: Graph | None = None) -> dict[str, Any]:
    """Return all of a graph, or only what has changed if its tasks are in the order of `before`."""
    about = dump_value({key: value for key, value in graph.graph.items() if key != "notes"})
    if before is None or not _keeps_order(graph, before):
        tasks = {task: dump_value(node) for task, node in graph.nodes(data=True)}
        return {"about": about, "tasks": tasks, "arcs": list(graph.edges)}
    nodes, arcs, old_arcs = dict(before.nodes(data=True)), list(graph.edges), list(before.edges)
    changes = {
        "edited": {t: dump_value(n) for t, n in graph.nodes(data=True) if n != nodes.get(t)},
        "removed": [task for task in before if task not in graph],
        "linked": [arc for arc in arcs if not before.has_edge(*arc)],
        "unlinked": [arc for arc in old_arcs if not graph.has_edge(*arc)],
    }
    record: dict[str, Any] = {"changes": {kind: items for kind, items in changes.items() if items}}
    return record if graph.graph == before.graph else {"about": about, **record}


def load_graph(record: dict[str, Any], before: Graph | None = None) -> Graph:
    """The inverse of `dump_graph`."""
    if before is None or "changes" not in record:
        graph, changes = Graph(), {"edited": record["tasks"], "linked": record["arcs"]}
    else:
        graph, changes = before.copy(), record["changes"]
    if before is None or "about" in record:
        graph.graph = dict(load_value(record["about"]).items())
    graph.remove_edges_from(changes.get("unlinked", ()))
    graph.remove_nodes_from(changes.get("removed", ()))
    for task, node in changes.get("edited", {}).items():
        graph.add_node(task)
        graph.nodes[task].clear()
        graph.nodes[task].update(load_value(node).items())
    for first, then in changes.get("linked", ()):
        if first not in graph or then not in graph:
            raise ValueError("an arc names a task that is not there")
        graph.add_edge(first, then)
    return graph


def _keeps_order(graph: Graph, before: Graph) -> bool:
    """Whether the tasks that remain come first, and in the same order."""
    remaining = [task for task in before if task in graph]
    return remaining == list(graph)[: len(remaining)]


def dump_value(value: object) -> object:
    """Lists carry their kind in front, which leaves every key free for the user's headers.

    >>> dump_value({"time": Fraction(1, 3), "tools": ["saw"]})
    {'time': ['exact', '1/3'], 'tools': ['list', 'saw']}
    """
    match value:
        case None | int() | str():
            return value
        case Fraction() | Decimal():
            return ["exact", str(Fraction(value))]
        case Mapping():
            return {key: dump_value(item) for key, item in value.items()}
        case list() | tuple():
            return ["list", *map(dump_value, value)]
    return str(value)


def load_value(value: Any) -> Any:
    """The inverse of `dump_value`."""
    match value:
        case ["exact", ratio]:
            return load_ratio(ratio)
        case ["list", *items]:
            return list(map(load_value, items))
        case list():
            raise ValueError("a list does not say its kind")
        case dict():
            return {key: load_value(item) for key, item in value.items()}
    return value


def load_ratio(text: str) -> Fraction:
    """Return a ratio such as 72/7. `Fraction` alone would also work out 1e999999999."""
    if not _RATIO.fullmatch(text):
        raise ValueError("a number is not a ratio")
    return Fraction(text)
