"""Among the sheets of one or two files, pick the tasks and the arcs, and take them through."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from ushape.basics.errors import InputError
from ushape.basics.sizes import MAX_TASKS
from ushape.basics.wording import listed, quoted
from ushape.reading.arcs.finding import arcs_in_file, arcs_of, arcs_on_sheets, detach_arcs
from ushape.reading.arcs.lists import headed_arcs
from ushape.reading.arcs.matrix import matrix_arcs
from ushape.reading.arcs.pairs import Arcs, read_arcs
from ushape.reading.draft import Draft
from ushape.reading.files.content import Content
from ushape.reading.files.delimited import split_text
from ushape.reading.files.json_text import is_json, read_json
from ushape.reading.files.sheet import Cell, Sheet, id_of
from ushape.reading.files.workbook import Page, read_workbook, too_large
from ushape.reading.remarks import warn_of_doubts, what_was_chosen, what_was_skipped
from ushape.reading.table.choices import Choices, matching
from ushape.reading.table.columns import Columns, choose_columns
from ushape.reading.table.header import Table
from ushape.reading.table.references import is_code
from ushape.reading.table.rows import split_rows
from ushape.reading.table.shape import find_table
from ushape.reading.table.times import Options, read_cycle_time
from ushape.reading.tasks import read_tasks
from ushape.reading.words import LINKING, TIMING, kinds_among


@dataclass
class Found:
    """How far the reader has come, which is worth showing also when it then refuses."""

    pages: list[Page] = field(default_factory=list)
    table: Table | None = None
    columns: Columns = field(default_factory=Columns)


def read_tables(
    draft: Draft,
    content: Content,
    text: str,
    choices: Choices,
    second_file: Callable[[str], Content],
    found: Found,
) -> None:
    """Read a workbook, JSON or a text table into a draft, with notes on what was chosen."""
    arcs: list[Arcs] = []
    if content.is_workbook:
        found.pages = read_workbook(content)
        table = _task_table(content.name, found.pages, choices)
    elif choices.sheet is not None:
        raise InputError(f"{content.name}: it is not a workbook, so it has no sheets")
    elif is_json(text):
        document = read_json(content.name, text)
        table, arcs = _required(document.tasks, choices), list(map(arcs_of, document.arcs))
        if document.cycle_time != "":
            with draft.faults.at(content.name):
                cycle_time = read_cycle_time(document.cycle_time, [], Options(choices.decimal))
                draft.graph.graph["cycle_time"] = cycle_time
    else:
        table = _required(split_text(content.name, text), choices)
    if not table.below:
        raise table.error("the table has a header but no tasks")
    if len(table.below) > 2 * MAX_TASKS:
        draft.check_size(len(table.below))
    table, detached = detach_arcs(table)
    found.table = table
    others = [page for page in found.pages if page.sheet.name != table.sheet.name]
    arcs += [] if choices.no_links else detached
    arcs += _arcs_elsewhere(draft, table, others, choices, second_file, bool(arcs))
    _read_table(draft, table, arcs, choices, found.columns, others)


def _read_table(
    draft: Draft,
    table: Table,
    arcs: list[Arcs],
    choices: Choices,
    columns: Columns,
    others: Sequence[Page],
) -> None:
    references = [cell for source in arcs for cell in source.cells]
    table = _without_count(table, references)
    choose_columns(table, choices, references, into=columns)
    rows = split_rows(table, columns, references)
    if not rows.tasks:
        raise table.error(f"no row has a time in {listed(map(table.label, columns.times))}")
    draft.check_size(len(rows.tasks))
    remark = read_tasks(draft, table, columns, rows, choices.decimal, references)
    chosen = what_was_chosen(table, columns, rows) + [remark] * bool(remark)
    for source in arcs:
        read_arcs(draft, source)
        place = source.sheet.place.removeprefix(draft.file).strip()
        chosen.append(f"arcs from {place or 'the same file'}")
    used = {source.sheet.place for source in arcs}
    skipped = what_was_skipped(table, columns, rows) + [
        f"{'hidden ' * page.hidden}sheet {quoted(page.sheet.name)}"
        for page in others
        if page.sheet.place not in used
    ]
    draft.note(f"{table.sheet.place}: {', '.join(chosen)}")
    if skipped:
        draft.note(f"{draft.file}: skipped {listed(skipped, 30)}")
    warn_of_doubts(draft, table, columns, rows)


def _without_count(table: Table, references: list[Cell]) -> Table:
    """A bare list may begin with the number of its times, which no arc then reaches beyond."""
    first, *rest = table.below
    counts = table.header == [""] and id_of(first.at(0)) == str(len(rest))
    if not counts or str(len(table.below)) in map(id_of, references):
        return table
    if not references:
        raise InputError(
            f"{table.sheet.place_of(first)}: is {len(rest)} a time, or the number of tasks? "
            "Write Time above it, or in its place"
        )
    return replace(table, above=[*table.above, first], below=rest)


def _required(sheet: Sheet, choices: Choices) -> Table:
    if (table := find_table(sheet, choices)) is None:
        raise InputError(
            f"{sheet.place}: found no table of tasks; it needs a header such as "
            "Task, Time, Predecessors (`ushape template` writes an example)"
        )
    return table


def _task_table(file: str, pages: Sequence[Page], choices: Choices) -> Table:
    names = [page.sheet.name for page in pages]
    if choices.sheet is not None:
        if not (found := matching(choices.sheet, names)):
            there = listed(map(quoted, names))
            raise InputError(f"{file}: --sheet {quoted(choices.sheet)} is not among {there}")
        if pages[found[0]].too_large:
            raise too_large(pages[found[0]].sheet.place)
        return _required(pages[found[0]].sheet, choices)
    visible = [page for page in pages if not page.hidden and page.sheet.name != choices.arcs]
    tables = [table for page in visible if (table := find_table(page.sheet, choices))]
    if not any(table.certain for table in tables):
        for page in visible:
            if page.too_large:
                raise too_large(page.sheet.place)
    if not tables:
        raise InputError(
            f"{file}: found no table of tasks on a visible sheet (it has "
            f"{listed(map(quoted, names))}); it needs a header such as Task, Time, Predecessors"
        )
    merits = [_merit(table, choices) if tables[1:] else () for table in tables]
    best = [table for table, merit in zip(tables, merits, strict=True) if merit == max(merits)]
    if best[1:]:
        sheets = listed(quoted(table.sheet.name) for table in best)
        raise InputError(f"{file}: sheets {sheets} could each hold the tasks; choose with --sheet")
    return best[0]


def _merit(table: Table, choices: Choices) -> tuple[bool, ...]:
    """Return the reasons to take a sheet for the one with the tasks, the weightiest first."""
    sheet, words = table.sheet, kinds_among(table.header)
    # In a matrix, the columns of tasks S and T only seem to be headed as times are.
    times = [table.header[column] for column in table.having(*TIMING)]
    if all(map(is_code, times)) and matrix_arcs(sheet):
        return (False, False)
    if table.certain:
        return True, not sheet.across or words == 3
    just_pairs = headed_arcs(sheet) and max(row.filled for row in sheet.rows) < 3
    try:
        linked = bool(table.below and choose_columns(table, choices).links)
    except InputError:
        linked = False
    return False, not just_pairs, linked, words > 1


def _arcs_elsewhere(
    draft: Draft,
    table: Table,
    pages: Sequence[Page],
    choices: Choices,
    second_file: Callable[[str], Content],
    has_arcs: bool,
) -> list[Arcs]:
    """Return the arcs on the chosen sheet, else in the chosen file, else on a sheet like arcs."""
    if choices.arcs:
        for page in pages:
            if page.sheet.name == choices.arcs:
                return [arcs_of(page.sheet)]
        content = second_file(choices.arcs)._replace(encoding=choices.encoding)
        arcs, doubt = arcs_in_file(content, table)
        draft.warn(doubt.replace("The text", "The text of the arcs"))
        return [arcs]
    if choices.no_links:
        return []
    needed = not (has_arcs or choices.settle_order or table.having(*LINKING))
    return arcs_on_sheets(table, [page.sheet for page in pages if not page.hidden], needed)
