"""An uploaded table as the reader sees it."""

import re

from ushape.basics.wording import printable
from ushape.editor.views.tasks import as_typed
from ushape.projects.stored import Json
from ushape.reading.preview import Preview

_MENUS = {
    "sheet": "Sheet",
    "id-column": "Task column",
    "time-column": "Time column",
    "predecessors-column": "Predecessors",
    "in-order": "Predecessors: each follows the row above",
    "arcs": "Sheet of arcs",
    "decimal": "Decimal mark",
    "encoding": "Encoding",
    "from-column": "Today's station",
}
_FLAG = re.compile(rf"(?<= )--({'|'.join(_MENUS)})\b")
_FLAG_IN_BRACKETS = re.compile(r" \(--[a-z-]+\)")
_MODELS = re.compile(r"(?m): --model .*=1\W?$")


def for_the_page(message: str) -> str:
    """Put the page's menus in place of the flags that the reader's advice names.

    >>> for_the_page("choose with --time-column, or give each its demand: --model A=1 --model B=1")
    'choose with “Time column”, or give each its demand under “Stage limits”'
    """
    message = _FLAG_IN_BRACKETS.sub("", message)
    return _FLAG.sub(lambda m: f"“{_MENUS[m[1]]}”", _MODELS.sub(" under “Stage limits”", message))


def table_view(name: str, seen: Preview) -> Json:
    """Return the first rows with each column's role, and what was read or why nothing was."""
    about = seen.graph.graph if seen.graph else {}
    return {
        "name": printable(name),
        "sheets": seen.sheets,
        "sheet": seen.sheet,
        "header": seen.header,
        "rows": seen.rows,
        "rowNumbers": seen.row_numbers,
        "roles": seen.roles,
        "hints": [hint._asdict() for hint in seen.hints],
        "error": seen.error and for_the_page(seen.error),
        "tasks": len(seen.graph or ()),
        "arcs": seen.graph.number_of_edges() if seen.graph else 0,
        "warnings": list(map(for_the_page, about.get("warnings", []))),
        "unit": about.get("unit"),
        "cycleTime": as_typed(about.get("cycle_time")),
    }
