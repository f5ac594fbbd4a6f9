"""A line's settings as the form shows them: each as it was typed, or as it could be."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from ushape.basics.demand import Demand
from ushape.basics.units import stated_seconds
from ushape.editor.views.tasks import as_typed
from ushape.model.limits import LIMIT_BY_NAME, Limits
from ushape.projects.line import Brief
from ushape.projects.stored import Json


def setup_view(brief: Brief) -> Json:
    """Return the settings of a line on the board."""
    takt = None if brief.by_demand else brief.takt
    return {
        **settings_view(takt, brief.demand, brief.layout, brief.limits, brief.problem.network.unit),
        "balancedTo": "" if brief.cycle_time == brief.takt else as_typed(brief.cycle_time),
        "buffer": str(brief.conditions.buffer),
        "variation": _percent(brief.conditions.variation),
    }


def settings_view(
    cycle_time: Fraction | None,
    demand: Demand,
    layout: str,
    limits: Limits,
    unit: str | None = None,
) -> Json:
    """Return settings that need not be complete. With hours and no cycle time, demand sets it."""
    by_demand = cycle_time is None and demand.available is not None
    return {
        "cycleTime": None if by_demand else as_typed(cycle_time),
        "demand": as_typed(demand.demand),
        "hours": hours_view(demand, unit),
        "oee": as_typed(demand.oee),
        "unit": unit,
        "layout": layout,
        "limits": {name: _limit_view(name, value) for name, value in limits.options().items()},
    }


def hours_view(demand: Demand, unit: str | None) -> str:
    """Return the available time for a field in which a bare number means hours.

    >>> [hours_view(Demand.of(available=time), "s") for time in ("7,5 h", "7:30", 27000)]
    ['7,5', '7:30', '27000 s']
    """
    if demand.available is None:
        return ""
    text = demand.available_text(unit)
    bare = text.removesuffix(" h")
    return bare if stated_seconds(bare, "the working time") is None else text


def _limit_view(name: str, value: Any) -> object:
    if isinstance(value, Mapping):
        return {column: as_typed(number) for column, number in value.items()}
    return _percent(value) if LIMIT_BY_NAME[name].takes == "share" else as_typed(value)


def _percent(share: Fraction | None) -> str:
    return "" if share is None else f"{as_typed(100 * share)}%"
