"""Read a table by a plan: let `guess` propose what the plan leaves open, then carry it out."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, cached_property

from ushape.basics.errors import InputError
from ushape.basics.sizes import MAX_TASKS
from ushape.basics.wording import listed, quoted
from ushape.reading.arcs.pairs import Arcs, read_arcs
from ushape.reading.draft import Draft
from ushape.reading.files.content import Content
from ushape.reading.files.delimited import split_text
from ushape.reading.files.json_text import is_json, read_json
from ushape.reading.files.sheet import Cell, Sheet, id_of
from ushape.reading.files.workbook import Page, read_workbook, too_large
from ushape.reading.guess.arcs import arcs_in_file, arcs_of, arcs_on_sheets, detach_arcs
from ushape.reading.guess.columns import choose_columns
from ushape.reading.guess.rows import split_rows
from ushape.reading.guess.shape import find_table
from ushape.reading.guess.sheets import NO_TABLE, check_no_rival, task_table
from ushape.reading.plan import ReadingPlan
from ushape.reading.proposal import Proposal
from ushape.reading.table.naming import matching
from ushape.reading.table.parts import Rows, Table
from ushape.reading.table.times import Options, read_cycle_time
from ushape.reading.tasks.graph import read_tasks
from ushape.reading.tasks.remarks import warn_of_doubts, what_was_chosen, what_was_skipped
from ushape.reading.words import LINKING


class Tables:
    """The sheets of a workbook, or the one of a text. They are opened once, for all plans."""

    def __init__(self, content: Content, second_file: Callable[[str], Content]) -> None:
        self.content, self._second_file = content, cache(second_file)
        self._split = cache(lambda text, area: split_text(content.name, text, area=area))

    @cached_property
    def pages(self) -> list[Page]:
        """The sheets of a workbook."""
        return read_workbook(self.content)

    def read(self, draft: Draft, text: str, plan: ReadingPlan, found: Proposal) -> None:
        """Add the tasks and the arcs to a draft."""
        table, rows = self._propose(draft, self._table(draft, text, plan, found), plan, found)
        _carry_out(draft, plan, found, table, rows)

    def _table(self, draft: Draft, text: str, plan: ReadingPlan, found: Proposal) -> Table:
        if self.content.is_workbook:
            found.pages = self.pages
            if plan.sheet is None:
                found.sheet = next((p.sheet for p in self.pages if not p.hidden), None)
                table = task_table(draft.file, self.pages, plan)
                found.sheet = next(p.sheet for p in self.pages if p.sheet.name == table.sheet.name)
                return table
            sheet = found.sheet = self._sheet_called(plan.sheet)
        elif plan.sheet is not None:
            raise InputError(f"{draft.file}: it is not a workbook, so it has no sheets")
        elif is_json(text):
            sheet = _json_tasks(draft, text, plan, found)
        else:
            sheet = found.sheet = self._split(text, plan.area)
        if (found_table := find_table(sheet, plan)) is None:
            cause = f"the range {plan.range} is empty" if plan.range else NO_TABLE
            raise InputError(f"{sheet.place}: found no table of tasks; {cause}")
        return found_table

    def _sheet_called(self, name: str | int) -> Sheet:
        names = [page.sheet.name for page in self.pages]
        if not (matches := matching(name, names)):
            there = listed(map(quoted, names))
            raise InputError(f"{self.content.name}: --sheet {quoted(name)} is not among {there}")
        if (page := self.pages[matches[0]]).too_large:
            raise too_large(page.sheet.place)
        return page.sheet

    def _propose(
        self, draft: Draft, table: Table, plan: ReadingPlan, found: Proposal
    ) -> tuple[Table, Rows]:
        """Settle the arcs, the columns and the rows."""
        found.table = table
        if not table.below:
            raise table.error("the table has a header but no tasks")
        if len(table.below) > 2 * MAX_TASKS:
            draft.check_size(len(table.below))
        table, detached = detach_arcs(table, plan)
        found.table = table
        found.arcs += [] if plan.no_links else detached
        found.arcs += self._arcs_elsewhere(draft, table, plan, found)
        references = found.references
        table = found.table = _without_count(table, references)
        choose_columns(table, plan, found.columns, references)
        rows = found.rows = split_rows(table, found.columns, references)
        if not rows.tasks:
            raise table.error(f"no row has a time in {table.labels(found.columns.times)}")
        draft.check_size(len(rows.tasks))
        if not (found.arcs or plan.range or plan.time_columns or plan.models):
            check_no_rival(table, found.columns, rows)
        return table, rows

    def _arcs_elsewhere(
        self, draft: Draft, table: Table, plan: ReadingPlan, found: Proposal
    ) -> list[Arcs]:
        """Return the arcs on the chosen sheet, or in the chosen file, or on a sheet like arcs."""
        if plan.arcs:
            for page in found.other_pages:
                if page.sheet.name == plan.arcs:
                    return [arcs_of(page.sheet)]
            content = self._second_file(plan.arcs)._replace(encoding=plan.encoding)
            arcs, doubt = arcs_in_file(content, table)
            draft.warn(doubt.replace("The text", "The text of the arcs"))
            return [arcs]
        if plan.no_links:
            return []
        needed = not (found.arcs or plan.settles_order or table.having(*LINKING))
        return arcs_on_sheets(table, [p.sheet for p in found.other_pages if not p.hidden], needed)


def _carry_out(draft: Draft, plan: ReadingPlan, found: Proposal, table: Table, rows: Rows) -> None:
    """Make the tasks and the arcs, with notes on what was chosen."""
    remark = read_tasks(draft, plan, table, found.columns, rows, found.references)
    chosen = [*what_was_chosen(plan, table, found.columns, rows), remark]
    for arcs in found.arcs:
        read_arcs(draft, arcs)
        place = arcs.sheet.place.removeprefix(draft.file).strip()
        chosen.append(f"arcs from {place or 'the same file'}")
    used = {arcs.sheet.place for arcs in found.arcs}
    unused = [page.label for page in found.other_pages if page.sheet.place not in used]
    draft.note(f"{table.sheet.place}: {', '.join(filter(None, chosen))}")
    if skipped := what_was_skipped(table, found.columns, rows) + unused:
        draft.note(f"{draft.file}: skipped {listed(skipped, 30)}")
    warn_of_doubts(draft, found.sheet, table, found.columns, rows)


def _json_tasks(draft: Draft, text: str, plan: ReadingPlan, found: Proposal) -> Sheet:
    document = read_json(draft.file, text)
    if document.tasks.records and (plan.range or plan.orientation or plan.header_rows is not None):
        raise InputError(f"{draft.file}: a JSON list of tasks has no range, orientation or header")
    found.arcs += map(arcs_of, document.arcs)
    if document.cycle_time != "":
        with draft.faults.at(draft.file):
            cycle_time = read_cycle_time(document.cycle_time, [], Options(plan.decimal))
            draft.graph.graph["cycle_time"] = cycle_time
    return document.tasks


def _without_count(table: Table, references: list[Cell]) -> Table:
    """A bare list may begin with the number of its times, which no arc then reaches beyond."""
    first, *rest = table.below
    counts = table.header == [""] and id_of(first.at(0)) == str(len(rest))
    if not counts or table.sheet.area or str(len(table.below)) in map(id_of, references):
        return table
    if not references:
        raise InputError(
            f"{table.sheet.place_of(first)}: is {len(rest)} a time, or the number of tasks? "
            "Write Time above it, or in its place"
        )
    return replace(table, above=[*table.above, first], below=rest)
