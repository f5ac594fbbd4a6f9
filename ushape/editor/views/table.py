"""An uploaded file as it is, and what the reader makes of it."""

import re
from fractions import Fraction

from ushape.basics.numbers import show
from ushape.basics.wording import counted, printable
from ushape.editor.views.tasks import as_typed
from ushape.model.limits import LIMITS
from ushape.model.network import Graph
from ushape.projects.stored import Json
from ushape.reading.advice.trials import Advice
from ushape.reading.preview import Preview

MOST_ROWS = 500  # of a sheet that are shown

_FIELDS = {
    "--sheet": "Sheet",
    "--range": "Range",
    "--orientation": "A task is",
    "--header-rows": "Header rows",
    "--id-column": "Task column",
    "--time-column": "Time column",
    "--predecessors-column": "Predecessors",
    "--in-order": "Predecessors: each follows the row above",
    "--rating": "Rating of all times",
    "--allowance": "Allowance",
    "--arcs": "Sheet of arcs",
    "--decimal": "Decimal mark",
    "--encoding": "Encoding",
    "--from-column": "Today's station",
    "--available": "Working hours",
    **{limit.flag: f"Stage limits: {limit.group}" for limit in LIMITS},
}
_FLAG = re.compile(r"(?<= )--[a-z-]*[a-z]")
_FLAG_IN_BRACKETS = re.compile(r" \(--[a-z-]+\)")


def for_the_page(message: str) -> str:
    """Put the page's fields in place of the flags that a message names.

    >>> for_the_page("it needs models (--model); choose with --time-column")
    'it needs models; choose with “Time column”'
    """

    def field(flag: re.Match[str]) -> str:
        return f"“{_FIELDS[flag[0]]}”" if flag[0] in _FIELDS else flag[0]

    return _FLAG.sub(field, _FLAG_IN_BRACKETS.sub("", message))


def table_view(name: str, seen: Preview) -> Json:
    """Return the sheet, where the table lies in it, and what was read or why nothing was."""
    graph = seen.graph or Graph()
    return {
        "name": printable(name),
        "sheets": seen.sheets,
        "sheet": seen.sheet,
        "grid": seen.grid[:MOST_ROWS],
        "cut": len(seen.grid) > MOST_ROWS,
        "area": _area_view(seen),
        "across": seen.across,
        "headerRows": seen.header_rows,
        "taskRows": seen.task_rows[:MOST_ROWS],
        "header": seen.header,
        "roles": seen.roles,
        "computed": _computed_columns(graph, seen),
        "hints": [{"kind": hint.kind, "columns": hint.columns} for hint in seen.hints],
        "error": seen.cause and for_the_page(seen.cause),
        "advice": list(map(_advice_view, seen.advice)),
        "outcome": f"{counted(len(graph), 'task')}, {counted(graph.number_of_edges(), 'arc')}",
        "work": _work(graph),
        "warnings": list(map(for_the_page, graph.graph.get("warnings", []))),
        "unit": graph.graph.get("unit"),
        "cycleTime": as_typed(graph.graph.get("cycle_time")),
    }


def _advice_view(advice: Advice) -> Json:
    """Advice on a mix of models was tried with an equal demand, which the user may change."""
    limits: dict[str, dict[str, str]] = {}
    for column in advice.plan.further:
        if column.name in advice.models:
            limits.setdefault(column.use, {})[column.name] = "1"
    plan = advice.plan.to_json()
    return {"meaning": advice.meaning, "outcome": advice.outcome, "plan": plan, "limits": limits}


def _work(graph: Graph) -> str:
    """Return the sum of the times, by which a user sees at once whether they are the right ones."""
    times = [node["time"] for _, node in graph.nodes(data=True) if "time" in node]
    if not times or len(times) < len(graph):
        return ""
    total = sum(map(Fraction, times), Fraction(0))
    return " ".join(filter(None, ["Total time", show(total), graph.graph.get("unit")]))


def _area_view(seen: Preview) -> Json | None:
    """Return the area with four sides. Where no table was found in a range, it is that range."""
    if not (seen.grid and (area := seen.area or seen.plan.area)):
        return None
    return {
        **area._asdict(),
        "bottom": len(seen.grid) - 1 if area.bottom is None else area.bottom,
        "right": len(seen.grid[0]) - 1 if area.right is None else area.right,
    }


def _computed_columns(graph: Graph, seen: Preview) -> list[str]:
    """Return the deviation of stopwatch readings, which a limit may name like any column."""
    has_deviations = any("sd" in node for _, node in graph.nodes(data=True))
    return ["sd"] if has_deviations and "sd" not in seen.header else []
