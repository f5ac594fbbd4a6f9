"""Which of several sheets, or of several tables on one sheet, has the tasks."""

from collections.abc import Sequence

from ushape.basics.errors import InputError
from ushape.basics.wording import listed, quoted
from ushape.reading.arcs.lists import headed_arcs
from ushape.reading.arcs.matrix import matrix_arcs
from ushape.reading.files.workbook import Page, too_large
from ushape.reading.guess.columns import choose_columns
from ushape.reading.guess.header import has_time
from ushape.reading.guess.shape import find_table
from ushape.reading.plan import ReadingPlan
from ushape.reading.table.parts import Columns, Rows, Table
from ushape.reading.table.references import is_code
from ushape.reading.table.times import is_time
from ushape.reading.words import TIMING, has_word, kinds_among

NO_TABLE = (
    "it needs a header such as Task, Time, Predecessors (`ushape template` writes an example)"
)
_MOST_IN_A_TITLE = 2  # numbers that no word explains


def task_table(file: str, pages: Sequence[Page], plan: ReadingPlan) -> Table:
    """Return the table of the one visible sheet that is most like a table of tasks."""
    visible = [page for page in pages if not page.hidden and page.sheet.name != plan.arcs]
    tables = [table for page in visible if (table := find_table(page.sheet, plan))]
    vast = [page.sheet.place for page in visible if page.too_large]
    if vast and not any(table.certain for table in tables):
        raise too_large(vast[0])
    if not tables:
        raise InputError(f"{file}: found no table of tasks on a visible sheet; {NO_TABLE}")
    merits = [_merit(table, plan) if tables[1:] else () for table in tables]
    best = [table for table, merit in zip(tables, merits, strict=True) if merit == max(merits)]
    if best[1:]:
        sheets = listed(quoted(table.sheet.name) for table in best)
        raise InputError(f"{file}: sheets {sheets} could each hold the tasks")
    return best[0]


def _merit(table: Table, plan: ReadingPlan) -> tuple[bool, ...]:
    """Return the reasons to take a sheet for the one with the tasks, the weightiest first."""
    sheet, words = table.sheet, kinds_among(table.header)
    # In a matrix, the columns of tasks S and T only seem to be headed as times are.
    times = [table.header[column] for column in table.having(*TIMING)]
    if all(map(is_code, times)) and matrix_arcs(sheet):
        return (False, False)
    timed = any(map(has_time, table.below)) or len(table.header) == 1
    if table.certain and timed:
        return True, not sheet.across or words == 3
    just_pairs = headed_arcs(sheet) and max(row.filled for row in sheet.rows) < 3
    try:
        linked = bool(table.below and choose_columns(table, plan, Columns()).links)
    except InputError:
        linked = False
    return False, timed and not just_pairs, linked, words > 1


def check_no_rival(table: Table, columns: Columns, rows: Rows) -> None:
    """With no sure word and no arc, nothing says that other numbers are only a title or a note."""
    if columns.links or (table.certain and table.roles[columns.times[0]] != "cycle_time"):
        return
    unread = [*table.above, *(r for r in rows.skipped if r.filled > 1 and r.at(columns.time) == "")]
    unread = [row for row in unread if not any(has_word("figure", cell) for cell in row.cells)]
    numbers = sum(is_time(cell) for row in unread for cell in row.cells)
    if columns.id is None:  # then a table across may lie in the same rows
        numbers += max(sum(map(is_time, row.cells)) for row in rows.tasks) - 1
    if numbers > _MOST_IN_A_TITLE and max(numbers, len(table.above) / 2) >= len(rows.tasks):
        raise table.error("it has numbers in several places, and no header tells which are times")
