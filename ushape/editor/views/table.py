"""An uploaded table as the reader sees it."""

from ushape.basics.wording import printable
from ushape.editor.state.stored import Json
from ushape.editor.views.tasks import as_typed
from ushape.reading.preview import Preview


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
        "error": seen.error,
        "tasks": len(seen.graph or ()),
        "arcs": seen.graph.number_of_edges() if seen.graph else 0,
        "warnings": about.get("warnings", []),
        "unit": about.get("unit"),
        "cycleTime": as_typed(about.get("cycle_time")),
    }
