"""The tasks of a brief. They are the same for every arrangement, so they are put together once."""

from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from ushape.basics.numbers import decimal_places, show
from ushape.editor.state.line import Brief
from ushape.editor.state.stored import Json
from ushape.model.limits import Limits
from ushape.model.quantities import is_blank
from ushape.model.rules import ATTRIBUTES, Apart, Together


@lru_cache(maxsize=8)
def tasks_view(brief: Brief) -> Json:
    """Return the tasks, the values that can be edited, and the columns that a limit may name."""
    network, fields = brief.problem.network, editable(brief.limits)
    rules = defaultdict(list)
    for rule in network.rules:
        words = network.describe(rule)
        for task in rule.tasks if isinstance(rule, Together | Apart) else [rule.task]:
            rules[task].append(words)
    tasks = [
        {
            "id": name,
            "description": network.descriptions[task],
            "time": amount(network.time(task)),
            "models": {model: amount(c.at(task)) for model, c in network.quantities.models.items()},
            "values": {field: as_typed(node.get(field)) for field in fields},
            "predecessors": brief.ids(network.predecessors[task]),
            "successors": brief.ids(network.successors[task]),
            "rules": rules[task],
        }
        for task, (name, node) in enumerate(brief.graph.nodes(data=True))
    ]
    return {
        "tasks": tasks,
        "fields": list(fields),
        "models": list(network.quantities.models),
        "columns": further_columns(brief),
    }


def editable(limits: Limits) -> dict[str, bool]:
    """Return the attributes that count under these limits, and whether each is a number."""
    numbers = [*(limits.models or ["time"]), *filter(None, [limits.spread]), *limits.max_sum]
    return {name: name in numbers for name in [*numbers, *limits.max_kinds]}


def further_columns(brief: Brief) -> list[str]:
    """Return the attributes that came from the user's own columns."""
    names = dict.fromkeys(name for _, node in brief.graph.nodes(data=True) for name in node)
    return [name for name in names if name not in ("time", "description", *ATTRIBUTES)]


def amount(number: Fraction) -> Json:
    """Return a number to draw with, and its text: short, but never 0 for what is not."""
    return {"value": float(number), "text": short(number)}


def short(number: Fraction) -> str:
    """Return a number in at most three decimals, where that leaves something of it.

    >>> [short(Fraction(*ratio)) for ratio in [(11, 8), (100, 3), (1, 8000)]]
    ['1.375', '33.33', '0.000125']
    """
    return show(number if 1000 % number.denominator == 0 else round(number, 2) or number)


def as_typed(value: object) -> str:
    """Return a value so that typing it again gives exactly the same.

    >>> as_typed(Fraction(288, 7)), as_typed(Fraction(5, 2)), as_typed(None)
    ('288/7', '2.5', '')
    """
    if is_blank(value):
        return ""
    if not isinstance(value, Fraction | Decimal):
        return str(value)
    number = Fraction(value)
    return str(number) if decimal_places(number.denominator) is None else show(number)
