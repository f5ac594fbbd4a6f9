"""Follow a table into a newer version of its file, where it may have grown or moved."""

from contextlib import suppress
from dataclasses import replace

from ushape.basics.errors import InputError
from ushape.reading.advice.blocks import blocks
from ushape.reading.area import Area
from ushape.reading.files.content import Content
from ushape.reading.files.sheet import Sheet
from ushape.reading.guess.shape import find_table
from ushape.reading.network import no_second_file
from ushape.reading.plan import ReadingPlan
from ushape.reading.proposal import Proposal
from ushape.reading.sources import Source
from ushape.reading.table.naming import matching, positions
from ushape.reading.table.parts import Table


def for_newer(content: Content, plan: ReadingPlan) -> ReadingPlan:
    """Return the plan for a newer file. If none reads it, this one gives the truest error."""
    source, found = Source(content, no_second_file), Proposal()

    def reads(trial: ReadingPlan, found: Proposal) -> bool:
        with suppress(InputError):
            return bool(source.read(replace(trial, arcs=None), found, most_errors=1))
        return False

    reads(plan, found)
    if not found.sheet and plan.sheet is not None:  # renamed, or saved as text
        return for_newer(content, replace(plan, sheet=None))
    if not (found.sheet and plan.area):
        return plan
    moved = [plan]
    with suppress(InputError):
        moved = [replace(plan, range=str(area)) for area in _areas(found.sheet, plan.area, plan)]
    by_names = not any(map(positions, plan.columns))
    anywhere = [replace(plan, range=None, header_rows=None)] if by_names else []
    return next((trial for trial in (*moved, *anywhere) if reads(trial, Proposal())), moved[0])


def _areas(sheet: Sheet, old: Area, plan: ReadingPlan) -> list[Area]:
    """Return where the table may be now: with the new columns beside it, or without them.

    It is open where the tasks end, unless another table follows there.
    """
    if plan.orientation == "across":
        return [old._replace(right=None), old]
    top, right = _header_row(sheet, old, plan), old.right or old.left
    parts = [part for part in blocks(sheet) if part.left <= right and old.left <= (part.right or 0)]
    own = next((part for part in parts if part.has_row(top)), old)
    follows = any(part.top > (own.bottom or 0) and _is_table(sheet, part) for part in parts)
    area = Area(top, old.left, own.bottom if follows else None, old.right)
    return [area._replace(right=old.right and max(right, own.right or 0)), area]


def _header_row(sheet: Sheet, old: Area, plan: ReadingPlan) -> int:
    """Return where the plan's header is now, if rows were added above it or deleted."""
    there = find_table(sheet, plan)
    if plan.header_rows == 0 or (there and _has_columns(there, plan)):
        return old.top
    strip = replace(sheet.within(Area(0, old.left, None, old.right)), area=None)
    moved = find_table(strip, replace(plan, range=None, header_rows=None))
    return moved.header_rows[0] - 1 if moved and moved.header_rows else old.top


def _has_columns(table: Table, plan: ReadingPlan) -> bool:
    return all(matching(column, table.header) for column in plan.columns)


def _is_table(sheet: Sheet, area: Area) -> bool:
    table = find_table(sheet, ReadingPlan(range=str(area)))
    return bool(table and table.header_rows and table.below)
