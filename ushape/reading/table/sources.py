"""Among the sheets of one or two files, pick the table of tasks and any table of arcs."""

from collections.abc import Sequence

from ushape.basics.errors import InputError
from ushape.basics.wording import listed, quoted
from ushape.reading.draft import Draft
from ushape.reading.files.content import Content
from ushape.reading.files.delimited import read_delimited
from ushape.reading.files.json_text import is_json, parse, read_json, sheet_of
from ushape.reading.files.sheet import Sheet
from ushape.reading.files.workbook import Page, read_workbook, too_large
from ushape.reading.table.arcs import ArcTable, bare_arcs, find_arcs, read_arcs
from ushape.reading.table.choices import Choices, matching
from ushape.reading.table.columns import choose_columns
from ushape.reading.table.header import Table, find_table
from ushape.reading.table.tasks import read_tasks
from ushape.reading.table.times import Options, read_cycle_time


def read_tables(draft: Draft, content: Content, choices: Choices) -> None:
    """Read a workbook, JSON or a text table into a draft, with a note on what was chosen."""
    pages: list[Page] = []
    arcs: list[ArcTable] = []
    remarks: list[str] = []
    if content.is_workbook:
        pages = read_workbook(content)
        table = _task_table(content.name, pages, choices)
    elif choices.sheet is not None:
        raise InputError(f"{content.name}: it is not a workbook, so it has no sheets")
    elif is_json(text := content.text()):
        document = read_json(content.name, text)
        table, arcs = _required(document.tasks, choices), list(map(_arc_table, document.arcs))
        if document.cycle_time != "":
            with draft.faults.at(content.name):
                cycle_time = read_cycle_time(document.cycle_time, [], Options(choices.decimal))
                draft.graph.graph["cycle_time"] = cycle_time
    else:
        sheet, remarks = read_delimited(content)
        table = _required(sheet, choices)
    others = [page for page in pages if page.sheet is not table.sheet]
    arcs += _chosen_arcs(choices.arcs, others) if choices.arcs else _arc_sheet(content.name, others)

    chosen, skipped = read_tasks(draft, table, choices, [cell for a in arcs for cell in a.cells])
    for arc_table in arcs:
        read_arcs(draft, arc_table)
        chosen.append(f"arcs from {arc_table.sheet.place.removeprefix(content.name).strip()}")
    skipped += [
        f"{'hidden ' * page.hidden}sheet {quoted(page.sheet.name)}"
        for page in others
        if not any(page.sheet is arc_table.sheet for arc_table in arcs)
    ]
    draft.note(f"{table.sheet.place}: {', '.join(chosen + remarks)}")
    if skipped:
        draft.note(f"{content.name}: skipped {listed(skipped, 30)}")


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
    visible = [page for page in pages if not page.hidden]
    found_tables = [table for page in visible if (table := find_table(page.sheet, choices))]
    tables = [table for table in found_tables if table.certain]
    if not tables:
        for page in visible:
            if page.too_large:
                raise too_large(page.sheet.place)
        doubtful = [table for table in found_tables if not find_arcs(table.sheet)]
        tables = [table for table in doubtful if _is_readable(table, choices)] or doubtful
    if len(tables) > 1:
        sheets = listed(quoted(table.sheet.name) for table in tables)
        raise InputError(f"{file}: sheets {sheets} could each hold the tasks; choose with --sheet")
    if not tables:
        raise InputError(
            f"{file}: found no table of tasks on a visible sheet (it has "
            f"{listed(map(quoted, names))}); it needs a header such as Task, Time, Predecessors"
        )
    return tables[0]


def _is_readable(table: Table, choices: Choices) -> bool:
    try:
        return bool(choose_columns(table, choices, []).links)
    except InputError:
        return False


def _arc_sheet(file: str, pages: Sequence[Page]) -> list[ArcTable]:
    found = [table for page in pages if not page.hidden and (table := find_arcs(page.sheet))]
    if len(found) > 1:
        sheets = listed(quoted(table.sheet.name) for table in found)
        raise InputError(f"{file}: sheets {sheets} could each hold the arcs; choose with --arcs")
    return found


def _chosen_arcs(choice: str, pages: Sequence[Page]) -> list[ArcTable]:
    """Return the arcs on the sheet with this name, else in the file."""
    for page in pages:
        if page.sheet.name == choice:
            return [_arc_table(page.sheet)]
    content = Content.of(choice)
    if content.is_workbook:
        visible = [page for page in read_workbook(content) if page.sheet.rows and not page.hidden]
        if len(visible) != 1 and not _arc_sheet(content.name, visible):
            raise InputError(f"{content.name}: no sheet has a header such as From, To")
        return _arc_sheet(content.name, visible) or [_arc_table(visible[0].sheet)]
    if is_json(text := content.text()):
        return [_arc_table(sheet_of(content.name, parse(content.name, text)))]
    return [_arc_table(read_delimited(content)[0])]


def _arc_table(sheet: Sheet) -> ArcTable:
    if (table := find_arcs(sheet) or bare_arcs(sheet)) is None:
        raise InputError(f"{sheet.place}: found no arcs; they need two columns, From and To")
    return table
