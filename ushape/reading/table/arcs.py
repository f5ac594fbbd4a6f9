"""Tables with a row for each arc, on a second sheet or in a second file."""

from typing import NamedTuple

from ushape.reading.draft import Draft
from ushape.reading.files.sheet import Cell, Row, Sheet
from ushape.reading.table.header import LINKING, NAMING, TIMING
from ushape.reading.table.references import Ids, shown
from ushape.reading.table.words import is_word, role_of

_DEEPEST = 50


class ArcTable(NamedTuple):
    """Rows that each put the tasks in column `before` ahead of those in column `after`."""

    sheet: Sheet
    rows: list[Row]
    before: int
    after: int

    @property
    def cells(self) -> list[Cell]:
        """Some of the cells that name tasks."""
        return [row.at(column) for row in self.rows[:200] for column in (self.before, self.after)]


def find_arcs(sheet: Sheet) -> ArcTable | None:
    """Return the arcs under a header such as From and To, or Task and Predecessor."""
    for at, row in enumerate(sheet.rows[:_DEEPEST]):
        roles = [role_of(cell) for cell in row.cells]
        if any(role in TIMING for role in roles):
            if len(set(roles) - {None}) > 1:
                return None  # a table of tasks, whose rows must not be taken for a header
            continue
        first = {role: column for column, role in reversed(list(enumerate(roles)))}
        for column, cell in enumerate(row.cells):
            first.update((end, column) for end in ("from", "to") if is_word(end, cell))
        task = next((role for role in NAMING if role in first), "task")
        for before, after in (("from", "to"), LINKING, (LINKING[0], task), (task, LINKING[1])):
            if before in first and after in first and first[before] != first[after]:
                return ArcTable(sheet, sheet.rows[at + 1 :], first[before], first[after])
    return None


def bare_arcs(sheet: Sheet) -> ArcTable | None:
    """Return a sheet of just two columns as arcs from the first to the second."""
    used = sorted({c for row in sheet.rows for c, cell in enumerate(row.cells) if cell != ""})
    return ArcTable(sheet, sheet.rows, *used) if len(used) == 2 and not sheet.records else None


def read_arcs(draft: Draft, table: ArcTable) -> None:
    """Add the arcs to a draft that has its tasks."""
    sheet, ids = table.sheet, Ids(draft.graph)
    used = max(table.before, table.after) + 1
    width = max(used, len(sheet.rows[max(0, len(sheet.rows) - len(table.rows) - 1)].cells))
    for row in table.rows:
        if any(cell != "" for cell in row.cells[width:]):
            draft.faults.add(sheet.place_of(row), "it has more cells than the header; quote a list")
        earlier, later = (
            listed_tasks(draft, sheet, (row, column), ids, "an arc names")
            for column in (table.before, table.after)
        )
        for before in earlier:
            for after in later:
                draft.add_arc(before, after, sheet.place_of(row))


def listed_tasks(
    draft: Draft, sheet: Sheet, at: tuple[Row, int], ids: Ids, lister: str
) -> list[str]:
    """Return the tasks that a cell lists, and report what names no task."""
    cell = at[0].at(at[1])
    tasks, unknown = ids.listed_in(cell)
    for part in unknown:
        cause = f"{lister} {shown(part)}, which {ids.why_unknown(part, cell)}"
        draft.faults.add(sheet.place_of(*at), cause)
    return tasks
