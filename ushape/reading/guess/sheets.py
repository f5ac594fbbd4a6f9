"""Which sheet of a workbook has the tasks, and which parts of a sheet stand by themselves."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from statistics import median

from ushape.basics.errors import InputError
from ushape.basics.wording import listed, quoted
from ushape.reading.arcs.lists import headed_arcs
from ushape.reading.arcs.matrix import matrix_arcs
from ushape.reading.area import Area
from ushape.reading.files.sheet import Row, Sheet
from ushape.reading.files.workbook import Page, too_large
from ushape.reading.guess.columns import choose_columns
from ushape.reading.guess.header import has_time
from ushape.reading.guess.shape import find_table
from ushape.reading.plan import ReadingPlan
from ushape.reading.table.parts import Columns, Table
from ushape.reading.table.references import is_code
from ushape.reading.words import TIMING, kinds_among

NO_TABLE = (
    "it needs a header such as Task, Time, Predecessors (`ushape template` writes an example)"
)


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
    if table.certain and any(map(has_time, table.below)):
        return True, not sheet.across or words == 3
    just_pairs = headed_arcs(sheet) and max(row.filled for row in sheet.rows) < 3
    try:
        linked = bool(table.below and choose_columns(table, plan, Columns()).links)
    except InputError:
        linked = False
    return False, not just_pairs, linked, words > 1


def blocks(sheet: Sheet) -> Iterator[Area]:
    """Yield the parts of a sheet that empty columns, or empty rows and a new header, set apart."""
    used = {column for row in sheet.rows for column, cell in enumerate(row.cells) if cell != ""}
    for columns in _runs(sorted(used)):
        rows = {r.number: r for r in sheet.within(Area(0, columns[0], None, columns[-1])).rows}
        parts: list[list[Row]] = []
        for numbers in _runs(list(rows)):
            part = [rows[number] for number in numbers]
            if parts and _goes_on(parts[-1], part):
                parts[-1] += part
            else:
                parts.append(part)
        for part in parts:
            filled = [c for row in part for c, cell in enumerate(row.cells) if cell != ""]
            left, right = columns[0] + min(filled), columns[0] + max(filled)
            yield Area(part[0].number - 1, left, part[-1].number - 1, right)


def _goes_on(above: list[Row], part: list[Row]) -> bool:
    """Return whether rows under an empty one are a further section of the same table."""
    headed = any(
        row.filled > 1 and not has_time(row) and row.cells != above[0].cells for row in part[:2]
    )
    usual = median(row.filled for row in above[-9:])
    as_full = any(has_time(row) and row.filled >= max(2, usual - 1) for row in part)
    return as_full and not headed and above[0].filled + len(above) > 2


def _runs(numbers: list[int]) -> list[list[int]]:
    runs = groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    return [[number for _, number in run] for _, run in runs]
