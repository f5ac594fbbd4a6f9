"""What each column holds that the plan does not name: by its header, else by its cells."""

from collections.abc import Sequence

from ushape.basics.wording import listed, quoted
from ushape.model.rules import ATTRIBUTES
from ushape.reading.faults import NoHeaderError
from ushape.reading.files.sheet import Cell, text_of
from ushape.reading.guess.candidates import Candidates
from ushape.reading.guess.profile import SAMPLE
from ushape.reading.plan import ReadingPlan
from ushape.reading.table.naming import one_of, take_named
from ushape.reading.table.parts import Columns, Table
from ushape.reading.table.references import is_none
from ushape.reading.words import NAMING, TIMING


def choose_columns(
    table: Table, plan: ReadingPlan, found: Columns, elsewhere: Sequence[Cell] = ()
) -> Columns:
    """Fill in the columns, or refuse if two readings are plausible.

    `elsewhere` has the cells of a separate table of arcs, which also refer to the ids. After a
    refusal, `found` has what was settled up to then.
    """
    take_named(table, plan, found)
    candidates = Candidates(table, found)
    order_is_known = bool(elsewhere) or plan.settles_order
    ids_are_known = found.id is not None or plan.no_ids
    if not any(table.header) and not ids_are_known:
        _check_plain_without_header(candidates, order_is_known)
    if not plan.names_links:
        found.predecessors = candidates.links("predecessors")
        found.successors = candidates.links("successors")
    if not (found.links or order_is_known):
        found.predecessors = candidates.links_by_content(found.id)
    if not ids_are_known:
        lists = (cell for link in found.links for cell in candidates.profile.cells(link))
        references = [cell for cell in (*elsewhere[:SAMPLE], *lists) if not is_none(cell)]
        found.id = candidates.id(references, has_times=bool(found.times))
    time_is_named = bool(found.times and table.header[found.times[0]])
    if not found.times:
        found.time = candidates.time()
    if not time_is_named and not plan.range:
        _check_nothing_passed_over(found, candidates)
    for further, column in found.further.items():  # each becomes an attribute by its name
        if further.name == "time" and found.time not in (None, column):
            raise table.error(f"'time' would hide the task times; choose it as {column + 1}")
    for rule in ATTRIBUTES:  # a rule holds even if its column also serves a limit
        if columns := [c for c in table.having(rule) if c not in (found.id, found.time)]:
            found.rules[rule] = one_of(table, columns, f"{rule} rules")
    if found.description is None:
        found.description = candidates.description(unnamed=not table.certain or found.id is None)
    return found


def _check_plain_without_header(candidates: Candidates, order_is_known: bool) -> None:
    """Only a lone column of times is plain, or ids and times whose order stands elsewhere."""
    table = candidates.table
    width = sum(bool(candidates.profile.texts(column)) for column in range(len(table.header)))
    if width > 1 + order_is_known:
        first = table.below[0]
        cells = listed(quoted(text_of(cell), 20) for cell in first.cells if cell != "")
        row = f"{table.sheet.row_word} {first.number}"
        raise NoHeaderError(f"{table.sheet.place}: the table has no header ({row} has {cells})")


def _check_nothing_passed_over(found: Columns, candidates: Candidates) -> None:
    """Refuse to take a later column for the time, by no header word, over a cell `2 7 3 4`."""
    table, time = candidates.table, min(found.times)
    for column in range(0 if table.roles[time] in TIMING else time):
        unknown = column not in found.links and table.roles[column] in (None, *NAMING)
        if unknown and (cell := candidates.profile.several_numbers(column)):
            raise table.error(
                f"{table.label(column)} holds {quoted(cell)}, several numbers parted by spaces; "
                "put the same separator between all columns"
            )
