"""The tasks of a brief. They are the same for every arrangement, so they are put together once."""

from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from ushape.basics.numbers import decimal_places, show
from ushape.editor.state.columns import Column, columns_of, further_columns
from ushape.model.network import Network
from ushape.model.quantities import is_blank
from ushape.model.rules import Apart, Together
from ushape.model.study import PARTS, UNCATEGORISED
from ushape.projects.line import Brief
from ushape.projects.stored import Json
from ushape.writing.pictures.colours import category_colours


@lru_cache(maxsize=8)
def tasks_view(brief: Brief) -> Json:
    """Return the tasks with their cells in the grid, and the columns that a limit may name."""
    network, columns = brief.problem.network, columns_of(brief)
    rules, study = _rules_by_task(network), network.study
    colours = category_colours(study.categories)
    texts = [_texts(brief, column) for column in columns]
    tasks = [
        {
            "id": name,
            "description": network.descriptions[task],
            "time": amount(network.time(task)),
            "models": {model: amount(c.at(task)) for model, c in network.quantities.models.items()},
            "cells": [column[task] for column in texts],
            "predecessors": brief.ids(network.predecessors[task]),
            "successors": brief.ids(network.successors[task]),
            "rules": rules[task],
            "parts": [
                {"colour": colours[category], "share": float(share)}
                for category, share in (study.parts[task].items() if study.parts else ())
            ],
        }
        for task, name in enumerate(brief.graph)
    ]
    return {
        "tasks": tasks,
        "grid": [column._asdict() for column in columns],
        "models": list(network.quantities.models),
        "columns": further_columns(brief),
        "categories": [
            {"name": category, "colour": colours[category], "share": float(share)}
            for category, share in study.shares(network.ticks).items()
        ],
    }


def _texts(brief: Brief, column: Column) -> list[str]:
    """Return a column's cells as they would be typed."""
    network = brief.problem.network
    if column.holds == "id":
        return list(brief.graph)
    if column.holds in ("predecessors", "successors"):
        lists = network.predecessors if column.holds == "predecessors" else network.successors
        return [", ".join(brief.ids(tasks)) for tasks in lists]
    if column.name == PARTS:
        parts = network.study.parts
        names = [", ".join(name for name in task if name != UNCATEGORISED) for task in parts]
        return names or [""] * len(network)
    if column.holds == "derived":
        return [short(network.time(task)) for task in range(len(network))]
    return [as_typed(node.get(column.name)) for _, node in brief.graph.nodes(data=True)]


def _rules_by_task(network: Network) -> dict[int, list[Json]]:
    """A rule about a group comes with what names it, so that the page can have it lifted."""
    rules = defaultdict(list)
    for rule in network.rules:
        words: Json = {"text": network.describe(rule)}
        if isinstance(rule, Together | Apart):
            column = "apart" if isinstance(rule, Apart) else "together"
            for task in rule.tasks:
                rules[task].append(words | {"group": {"rule": column, "label": rule.label}})
        else:
            rules[rule.task].append(words)
    return rules


def amount(number: Fraction) -> Json:
    """Return a number to draw with, and its text: short, but never 0 for what is not."""
    return {"value": float(number), "text": short(number)}


def short(number: Fraction) -> str:
    """Return a number in at most three decimals, where that leaves something of it.

    >>> [short(Fraction(*ratio)) for ratio in [(11, 8), (100, 3), (1, 8000)]]
    ['1.375', '33.33', '0.000125']
    """
    return _shown(number if 1000 % number.denominator == 0 else round(number, 2) or number)


def as_typed(value: object) -> str:
    """Return a value so that typing it again gives exactly the same.

    >>> as_typed(Fraction(288, 7)), as_typed(Fraction(5, 2)), as_typed(None), as_typed(["a", 1])
    ('288/7', '2.5', '', 'a; 1')
    """
    if is_blank(value):
        return ""
    if isinstance(value, list | tuple):
        return "; ".join(map(as_typed, value))
    if not isinstance(value, Fraction | Decimal):
        return str(value)
    number = Fraction(value)
    return str(number) if decimal_places(number.denominator) is None else _shown(number)


_shown = lru_cache(maxsize=4096)(show)  # after an edit, all other cells are as they were
