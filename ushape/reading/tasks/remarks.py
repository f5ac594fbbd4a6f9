"""Tell the user what was chosen in a table, what was skipped, and what is in doubt."""

from collections.abc import Iterable

from ushape.basics.wording import counted, listed, quoted
from ushape.model.rules import show_stages
from ushape.reading.draft import Draft
from ushape.reading.files.sheet import Row, Sheet, text_of
from ushape.reading.plan import ReadingPlan
from ushape.reading.table.parts import Columns, Rows, Table
from ushape.reading.table.references import is_code, is_none
from ushape.reading.table.times import is_time
from ushape.reading.tasks.standard_times import percent
from ushape.reading.words import has_word

_PHRASES = {
    "time_sum": "time the sum of",
    "time_mean": "time the mean of",
    "rating_column": "rating",
    "allowance_column": "allowance",
}
# What the balance would be wrong without, by the topic of a header.
_WEIGHTY = {"side": "sides", "skill": "skills", "machine time": "machine times"}


def what_was_chosen(plan: ReadingPlan, table: Table, columns: Columns, rows: Rows) -> list[str]:
    """Return a phrase for the number of tasks and for each role."""
    chosen = [counted(len(rows.tasks), "task")]
    if table.sheet.across:
        chosen.append("one a column")
    for role, found in (columns.by_role() | {"models": columns.models}).items():
        if found and role != "description":
            chosen.append(f"{_PHRASES.get(role, role)} {table.labels(found)}")
    shares = {"rating": plan.rating, "allowance": plan.allowance}
    chosen += [f"{noun} {percent(typed, noun)}" for noun, typed in shares.items() if typed]
    return [*chosen, f"rules {listed(columns.rules)}"] if columns.rules else chosen


def what_was_skipped(table: Table, columns: Columns, rows: Rows) -> list[str]:
    """Name the rows. Those that could be taken for tasks come first, with their first cell."""
    skipped = [*table.above, *rows.skipped]
    timed = [row for row in skipped if _has_time(row, columns)]
    others = [row.number for row in skipped if not _has_time(row, columns)]
    return [_named(table.sheet, row) for row in timed] + _numbered(table.sheet, others)


def warn_of_doubts(
    draft: Draft, whole: Sheet | None, table: Table, columns: Columns, rows: Rows
) -> None:
    """Keep a sentence for each guess. A title is none, unless it could be a task."""
    sheet = table.sheet
    for doubt in (*table.doubts, *columns.doubts):
        draft.warn(doubt)
    alone = (row for row in rows.skipped if row.filled == 1 and not _has_time(row, columns))
    empty = {row.number for row in alone if is_code(_first(row))}
    for span in _numbered(sheet, empty):
        draft.warn(f"Numbered but left empty, so not read: {span}.", noted=True)
    skipped = [row for row in table.above if _has_time(row, columns)]
    if skipped := skipped + [row for row in rows.skipped if row.number not in empty]:
        names = listed(_named(sheet, row) for row in skipped)
        draft.warn(f"Not read as {'tasks' if skipped[1:] else 'a task'}: {names}.", noted=True)
    for row in rows.doubtful:
        draft.warn(f"Read as a task, though it may be a total or a note: {_named(sheet, row)}.")
    if hidden := [row.number for row in rows.tasks if row.number in sheet.hidden_rows]:
        draft.warn(f"Hidden in the workbook, but read as tasks: {_numbered(sheet, hidden)[0]}.")
    if whole and sheet.is_closed and (next_row := _next_task(whole, sheet, columns)):
        draft.warn(
            f"Just outside the range, and not read though it has a time: {_named(sheet, next_row)}."
        )
    _warn_of_unused_columns(draft, table, columns, rows)


def _warn_of_unused_columns(draft: Draft, table: Table, columns: Columns, rows: Rows) -> None:
    weighty, used = dict(_WEIGHTY), columns.roles().keys() - {columns.description}
    own = {table.topic(column) for column in columns.times}
    if columns.time_mean or "reading" in own:  # any other times may be the standard ones already
        weighty |= {"rating": "ratings", "allowance": "allowances"}
    if "part" in own:
        weighty |= dict.fromkeys(("part", "overhead"), "a part of the time")
    for column in range(len(table.header)):
        if column in used or not (what := weighty.get(table.topic(column) or "")):
            continue
        cells = [row.at(column) for row in rows.tasks if not is_none(row.at(column))]
        in_words = table.topic(column) in ("side", "skill")
        if any(in_words or is_time(text_of(cell).rstrip("% ")) for cell in cells):
            draft.warn(f"{table.label(column)} looks like {what}, but was not used.")


def _next_task(whole: Sheet, sheet: Sheet, columns: Columns) -> Row | None:
    """Return the row that follows a range directly, if it could be one more task."""
    assert sheet.area
    if sheet.across:
        after = (sheet.area.right or 0) + 1
        rows = whole.within(sheet.area._replace(left=after, right=after)).turned().rows
    else:
        after = (sheet.area.bottom or 0) + 1
        rows = whole.within(sheet.area._replace(top=after, bottom=after)).rows
    for row in rows:
        is_figure = any(has_word(kind, cell) for kind in ("total", "figure") for cell in row.cells)
        if _has_time(row, columns) and row.filled > 1 and not is_figure:
            return row
    return None


def _has_time(row: Row, columns: Columns) -> bool:
    return any(is_time(row.at(column)) for column in columns.times)


def _named(sheet: Sheet, row: Row) -> str:
    return f"{sheet.row_word} {row.number} {quoted(_first(row), 24)}"


def _first(row: Row) -> str:
    return text_of(next((cell for cell in row.cells if cell != ""), ""))


def _numbered(sheet: Sheet, numbers: Iterable[int]) -> list[str]:
    distinct = frozenset(numbers)
    spans = show_stages(distinct).replace(";", ", ")
    noun = f"{sheet.row_word}s" if len(distinct) > 1 else sheet.row_word
    return [f"{noun} {spans}"] if distinct else []
