"""The options that are worth trying after a refusal."""

from collections.abc import Iterator
from itertools import islice

from ushape.basics.errors import InputError
from ushape.reading.advice.blocks import blocks
from ushape.reading.advice.numbers import ways_to_a_time
from ushape.reading.area import Area
from ushape.reading.faults import NO_IDS, NO_LINKS, NoHeaderError, NoTimeError, UnclearError, Way
from ushape.reading.files.sheet import Sheet, id_of
from ushape.reading.guess.profile import Profile
from ushape.reading.plan import ReadingPlan
from ushape.reading.proposal import Proposal
from ushape.reading.table.naming import name_for, ways_to_choose
from ushape.reading.table.parts import Columns, Rows, Table
from ushape.reading.table.times import AMBIGUOUS
from ushape.reading.words import kinds_among

_WIDEST = 60  # columns that are looked at
_MOST_BLOCKS = 40


def ways_out(error: InputError, plan: ReadingPlan, found: Proposal) -> Iterator[Way]:
    """Yield the ways to read the same table: those that the guesser names, and others."""
    table, columns, rows = found.table, found.columns, found.rows
    if isinstance(error, UnclearError):
        yield from error.ways
    if AMBIGUOUS in str(error):
        for mark in ("comma", "point"):
            yield Way(f"the decimal mark is a {mark}", ReadingPlan(decimal=mark))
    if table and isinstance(error, NoHeaderError):
        yield from _ways_to_ids(table)
    if table and isinstance(error, NoTimeError):
        yield from ways_to_a_time(table, error.columns)
    if not (table and rows):
        return
    if not (plan.time_columns or plan.models):
        yield from _ways_past_blank_times(table, columns, rows)
    ids = {id_of(row.at(columns.id)) for row in rows.tasks} - {""}
    if len(ids) < len(rows.tasks) and not (columns.links or found.arcs or columns.id is None):
        yield NO_IDS
    if isinstance(error, UnclearError) and found.arcs and not plan.arcs:
        yield NO_LINKS


def ways_by_range(found: Proposal) -> Iterator[Way]:
    """Yield each part of the sheet that could be the table."""
    if not found.sheet:
        return
    areas = list(islice(blocks(found.sheet), _MOST_BLOCKS))
    sheet = _name_of(found.sheet, found) if found.pages[1:] else None
    for area in areas if areas[1:] else []:
        if area.bottom != area.top and area.right != area.left and _is_worth_trying(area, found):
            yield Way(f"the table is only {area}", ReadingPlan(sheet=sheet, range=str(area)))


def ways_by_sheet(plan: ReadingPlan, found: Proposal) -> Iterator[Way]:
    """Yield each sheet that has not just failed."""
    failed = found.sheet if found.table or plan.sheet is not None else None
    for page in found.pages:
        if page.sheet is not failed and page.sheet.rows:
            sheet = ReadingPlan(sheet=_name_of(page.sheet, found))
            yield Way(f"the tasks are on the {page.label}", sheet)


def _name_of(sheet: Sheet, found: Proposal) -> str:
    names = [page.sheet.name for page in found.pages]
    return name_for(names, names.index(sheet.name))


def _is_worth_trying(area: Area, found: Proposal) -> bool:
    """If a table with a sure header has a mistyped cell, the remedy is not another table."""
    table = found.table
    if not (table and found.rows and table.header_rows) or kinds_among(table.header) < 2:
        return True
    row, column = table.header_rows[0] - 1, found.columns.times[0]
    row, column = (column, row) if table.sheet.across else (row, column)
    return area.has_row(row) and area.left <= column <= (area.right or 0)


def _ways_to_ids(table: Table) -> list[Way]:
    """Return the first column that could have the ids. If it may be times, also no column."""
    profile = Profile(table)
    first = list(filter(profile.could_be_ids, range(len(table.header))[:_WIDEST]))[:1]
    ways = ways_to_choose(table, first, "task ids", "id")
    return ways if first and not profile.is_numeric(first[0]) else [*ways, NO_IDS]


def _ways_past_blank_times(table: Table, columns: Columns, rows: Rows) -> list[Way]:
    """Where tasks lack a time, other columns may have the rest of it."""
    if rows.tasks and all(row.at(columns.time) != "" for row in rows.tasks):
        return []
    profile, used = Profile(table), columns.roles().keys() - columns.times
    free = (column for column in range(len(table.header))[:_WIDEST] if column not in used)
    ways = ways_to_a_time(table, list(filter(profile.is_numeric, free)))
    return [way for way in ways if not (way.options.time_column and rows.tasks)]
