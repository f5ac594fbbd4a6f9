"""Tell the user what was chosen in a table, what was skipped, and what is in doubt."""

from collections.abc import Iterable, Sequence

from ushape.basics.wording import counted, listed, quoted
from ushape.model.rules import show_stages
from ushape.reading.draft import Draft
from ushape.reading.files.sheet import Row, Sheet, text_of
from ushape.reading.table.columns import Columns
from ushape.reading.table.header import Table
from ushape.reading.table.rows import Rows
from ushape.reading.table.times import is_time


def what_was_chosen(table: Table, columns: Columns, rows: Rows) -> list[str]:
    """Return a phrase for the number of tasks and for each role."""
    chosen = [counted(len(rows.tasks), "task") + ", one a column" * table.sheet.across]
    roles: dict[str, Sequence[int | None]] = {
        "id": [columns.id],
        "time": [columns.time],
        "predecessors": columns.predecessors,
        "successors": columns.successors,
        "models": columns.models,
    }
    for role, found in roles.items():
        if labels := [table.label(column) for column in found if column is not None]:
            chosen.append(f"{role} {listed(labels)}")
    return chosen + [f"rules {listed(columns.rules)}"] * bool(columns.rules)


def what_was_skipped(table: Table, columns: Columns, rows: Rows) -> list[str]:
    """Name the rows. Those that could be taken for tasks come first, with their first cell."""
    skipped = [*table.above, *rows.skipped]
    timed = [row for row in skipped if _has_time(row, columns)]
    others = [row.number for row in skipped if not _has_time(row, columns)]
    return [_named(table.sheet, row) for row in timed] + _numbered(table.sheet, others)


def warn_of_doubts(draft: Draft, table: Table, columns: Columns, rows: Rows) -> None:
    """Keep a sentence for each guess. A title is none, unless it could be a task."""
    sheet = table.sheet
    for doubt in (*table.doubts, *columns.doubts):
        draft.warn(doubt)
    if skipped := [row for row in table.above if _has_time(row, columns)] + rows.skipped:
        names = listed(_named(sheet, row) for row in skipped)
        draft.warn(f"Not read as {'tasks' if skipped[1:] else 'a task'}: {names}.", noted=True)
    for row in rows.doubtful:
        draft.warn(f"Read as a task, though it may be a total or a note: {_named(sheet, row)}.")
    if hidden := [row.number for row in rows.tasks if row.number in sheet.hidden_rows]:
        draft.warn(f"Hidden in the workbook, but read as tasks: {_numbered(sheet, hidden)[0]}.")


def _has_time(row: Row, columns: Columns) -> bool:
    return any(is_time(row.at(column)) for column in columns.times)


def _named(sheet: Sheet, row: Row) -> str:
    first = next(cell for cell in row.cells if cell != "")
    return f"{sheet.row_word} {row.number} {quoted(text_of(first), 24)}"


def _numbered(sheet: Sheet, numbers: Iterable[int]) -> list[str]:
    distinct = frozenset(numbers)
    spans = show_stages(distinct).replace(";", ", ")
    return [f"{sheet.row_word}{'s' * (len(distinct) > 1)} {spans}"] * bool(distinct)
