"""From the setup form to a brief."""

from fractions import Fraction

from ushape.basics.demand import NO_DEMAND, Demand
from ushape.basics.errors import InputError
from ushape.basics.numbers import positive
from ushape.basics.units import amount, seconds_per, stated_seconds
from ushape.basics.wording import quoted
from ushape.editor.views.setup import hours_view, setup_view
from ushape.editor.views.table import for_the_page
from ushape.editor.web.forms import Form
from ushape.model.limits import Limits
from ushape.model.network import Graph
from ushape.model.problem import LAYOUTS
from ushape.projects.line import Brief
from ushape.results.output.record import Conditions


def set_up(brief: Brief, form: Form) -> Brief:
    """Return the brief with the form's settings. It is the same object if they are its own."""
    new = brief_of(brief.graph, form, brief.demand)
    return brief if setup_view(new) == setup_view(brief) else new


def brief_of(graph: Graph, form: Form, before: Demand = NO_DEMAND) -> Brief:
    """Return what the form asks of these tasks. `before` is the demand that it was filled with."""
    try:
        limits = Limits.parse(form.optional("limits", dict) or {})
        demand = _demand(form, before, graph.graph.get("unit"))
        graph = _in_unit(graph, form.typed("unit"))
        takt = _takt(form, demand, limits, graph.graph.get("unit"))
        layout = form.one_of("layout", LAYOUTS)
        brief = Brief(graph, takt, layout, limits, demand, conditions=_conditions(form))
    except InputError as error:
        raise InputError(for_the_page(str(error))) from None
    if form.typed("balancedTo"):
        return brief.balanced_to(_time(form, "balancedTo"))
    return brief


def _in_unit(graph: Graph, unit: str | None) -> Graph:
    """Say in which unit the times are. Their numbers stay as they are."""
    if unit in (None, graph.graph.get("unit")):
        return graph
    if seconds_per(unit) is None:
        raise InputError(f"the unit {quoted(unit)} is not known")
    graph = graph.copy()
    graph.graph["unit"] = unit
    return graph


def _demand(form: Form, before: Demand, unit: str | None) -> Demand:
    by_demand = form.optional("cycleTime", str) is None
    hours = form.typed("hours")
    if by_demand and hours is None:
        raise InputError("the working hours are missing")
    units = form.typed("demand") if by_demand else None
    if hours == hours_view(before, unit):  # as a command gave it, perhaps in the table's unit
        return Demand.of(units, before.available, form.typed("oee"))
    if hours and not (unit or form.typed("unit")):
        raise InputError("choose the unit of the task times")
    if hours and stated_seconds(hours, "the working time") is None:
        amount(hours, "the working time")  # so that a refusal quotes just what was typed
        hours += " h"
    return Demand.of(units, hours, form.typed("oee"))


def _takt(form: Form, demand: Demand, limits: Limits, unit: str | None) -> Fraction:
    if form.optional("cycleTime", str) is not None:
        return _time(form, "cycleTime")
    if takt := demand.cycle_time(unit, sum(limits.models.values())):
        return takt
    raise InputError("the number of units to make is missing")


def _conditions(form: Form) -> Conditions:
    buffer = form.number("buffer", "the buffer") if form.typed("buffer") else None
    return Conditions.of(buffer, form.typed("variation"))


def _time(form: Form, name: str) -> Fraction:
    return positive(form.number(name, "the cycle time"), "the cycle time")
