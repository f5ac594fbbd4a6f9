"""Lists of arcs: in two columns, or each in one cell."""

import re
from collections.abc import Iterator, Sequence
from itertools import dropwhile, pairwise

from ushape.basics.wording import quoted
from ushape.reading.arcs.pairs import Arcs, Pair
from ushape.reading.files.delimited import WORDS
from ushape.reading.files.sheet import Cell, Row, Sheet, id_of, text_of
from ushape.reading.table.references import is_blank, is_code, is_none, pattern_of
from ushape.reading.words import LINKING, NAMING, TIMING, end_of, role_of

ARROW = re.compile(r"\s*(?:[-=–]*>|→|⇒|➔|⟶)\s*")
BACK_ARROW = re.compile(r"\s*(?:<-+|←)\s*")
_BRACKETED = re.compile(r"[(\[{]([^()\[\]{}]+)[)\]}]")
_PARTINGS = (";", ",", "|", "/", " - ", "–", "-", " ")
_DEEPEST = 50


def headed_arcs(sheet: Sheet) -> Arcs | None:
    """Return the arcs under a header such as From and To, or Task and Predecessor."""
    for at, row in enumerate(sheet.rows[:_DEEPEST]):
        roles = [role_of(cell) for cell in row.cells]
        if any(role in TIMING for role in roles):
            if len(set(roles) - {None}) > 1:
                return None  # a table of tasks, whose rows must not be taken for a header
        elif ends := ends_in(row.cells):
            rows = sheet.rows[at + 1 :]
            if sheet.separator == WORDS and role_of(row.at(1)) in NAMING and max(ends) > 1:
                # The header has names of two words, as in "From node To node".
                return _in_columns(sheet, rows, (0, 1) if ends[0] < ends[1] else (1, 0), 2)
            arcs = _in_columns(sheet, rows, ends, len(row.cells))
            by_task = any(roles[end] in NAMING and not end_of(row.at(end)) for end in ends)
            return arcs._replace(halves=()) if by_task else arcs  # there a blank says none
    return None


def ends_in(header: Sequence[Cell]) -> tuple[int, int] | None:
    """Return the columns that a header gives to the earlier and the later task of an arc."""
    first: dict[str | None, int] = {}
    for column, cell in reversed(list(enumerate(header))):
        first |= dict.fromkeys((role_of(cell), end_of(cell)), column)
    task = next((role for role in NAMING if role in first), "task")
    for before, after in (("from", "to"), LINKING, (LINKING[0], task), (task, LINKING[1])):
        if before in first and after in first and first[before] != first[after]:
            return first[before], first[after]
    return None


def bare_arcs(sheet: Sheet) -> Arcs | None:
    """Return a sheet of just two columns as arcs from the first to the second."""
    rows = [row for row in sheet.rows if list(map(id_of, row.cells[:2])) != ["-1", "-1"]]
    rows = list(dropwhile(lambda row: _is_title(row, sheet), rows))
    used = sorted({c for row in rows for c, cell in enumerate(row.cells) if cell != ""})
    if len(used) != 2:
        return None
    names = [[id_of(row.at(column)) for column in used] for row in rows]
    others = {name for pair in names[1:] for name in pair if not is_none(name)}
    headed = bool(others) and _is_heading(names[0], others)
    arcs = _in_columns(sheet, rows[headed:], (used[0], used[1]), used[1] + 1)
    return arcs._replace(direction="customary") if headed else arcs


def arcs_in_cells(sheet: Sheet) -> Arcs | None:
    """Return a sheet whose cells are arcs such as `1;2`, `(1, 2)` or `1 -> 2 -> 3`."""
    cells = [(row, text_of(cell)) for row in sheet.rows for cell in row.cells if not is_none(cell)]
    arrows = any(ARROW.search(text) or BACK_ARROW.search(text) for _, text in cells)
    if not arrows and any(row.filled > 1 for row in sheet.rows):
        return None
    chains = [(row, text, _chains(text, arrows)) for row, text in cells]
    start = next((at for at, (_, _, found) in enumerate(chains) if found), len(chains))
    others = {name for _, _, found in chains[start + 1 :] for chain in found for name in chain}
    if others and _is_heading(chains[start][2][0], others):
        start += 1
    pairs = [
        Pair(row, *arc) for row, _, found in chains[start:] for c in found for arc in pairwise(c)
    ]
    unread = [(row, text) for row, text, found in chains[start:] if not found]
    # A first line that is a mistyped arc is no title.
    unread += [(row, text) for row, text, _ in chains[:start] if text[0].isdigit()]
    faults = tuple(
        (row, f"expected an arc as in 1 -> 2, not {quoted(text)}") for row, text in unread
    )
    return Arcs(sheet, pairs, faults=faults) if len(pairs) > len(faults) else None


def _in_columns(sheet: Sheet, rows: list[Row], ends: tuple[int, int], width: int) -> Arcs:
    cells = {(row.number, end): row.at(end) for row in rows for end in ends}
    for numbers, columns in sheet.merges:
        if (top := (numbers.start, columns.start)) in cells:
            cells |= {(number, columns.start): cells[top] for number in numbers[: len(rows)]}
    pairs = [
        Pair(row, cells[row.number, ends[0]], cells[row.number, ends[1]], ends) for row in rows
    ]
    spilt = (row for row in rows if any(cell != "" for cell in row.cells[width:]))
    faults = [(row, "it has more cells than the header; quote a list") for row in spilt]
    halves = tuple(pair.row for pair in pairs if is_blank(pair.before) != is_blank(pair.after))
    return Arcs(sheet, pairs, faults=(*faults, *_ditto_faults(pairs)), halves=halves)


def _ditto_faults(pairs: list[Pair]) -> Iterator[tuple[Row, str]]:
    """A blank means none beside a task that has no arc that way. Else it may mean "as above"."""
    whole = [(id_of(p.before), id_of(p.after)) for p in pairs if "" not in (p.before, p.after)]
    earlier, later = {before for before, _ in whole}, {after for _, after in whole}
    for row, before, after, _ in pairs:
        if (before == "" and id_of(after) in later) or (after == "" and id_of(before) in earlier):
            yield row, "an arc has only one end; fill in the other, or delete the row"


def _is_title(row: Row, sheet: Sheet) -> bool:
    """Return whether a row above pairs is some words, or the number of the pairs."""
    words = [id_of(cell) for cell in row.cells if cell != ""]
    alone = len(words) == 1 or (sheet.separator == WORDS and len(words) > 2)
    return alone and (not is_code(words[0]) or words == [str(len(sheet.rows) - 1)])


def _is_heading(first: list[str], others: set[str]) -> bool:
    """Return whether the first of the pairs is words such as `Task i, Task j`, above codes."""
    patterns = set(map(pattern_of, others))
    return all(map(is_code, others)) and patterns.isdisjoint(map(pattern_of, first))


def _chains(text: str, arrows: bool) -> list[list[str]]:
    """Return the runs of tasks that a cell puts in order."""
    if arrows:
        parts = [part.strip() for part in re.split(r"[;,\n]", text) if part.strip()]
        if not all(map(ARROW.search, parts)):  # then the commas are those of `1 -> 2, 3`
            parts = [text.strip(" ;,")]
        found = list(map(ARROW.split, parts))
        found = [chain if chain[1:] else BACK_ARROW.split(chain[0])[::-1] for chain in found]
        return found if all(chain[1:] and all(chain) for chain in found) else []
    found = [_halves(part) for part in _BRACKETED.findall(text) or [text]]
    return found if all(found) else []


def _halves(text: str) -> list[str]:
    cuts = ([half.strip() for half in text.split(mark)] for mark in _PARTINGS if mark in text)
    return next((halves for halves in cuts if len(halves) == 2 and all(halves)), [])
