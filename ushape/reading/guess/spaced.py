"""Tables pasted from a page, in which spaces part the words of a cell as well as the cells."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import dropwhile, islice, pairwise, takewhile
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.reading.faults import Faults
from ushape.reading.files.delimited import ALIGNED, WORDS
from ushape.reading.files.sheet import Cell, Row, Sheet, text_of
from ushape.reading.table.parts import Table
from ushape.reading.table.references import is_code, is_none
from ushape.reading.table.times import is_time
from ushape.reading.words import (
    LINKING,
    NAMING,
    TIMING,
    has_word,
    is_word,
    kinds_among,
    role_of,
    seconds_in,
)

_DEEPEST = 50
_MOST_WORDS = 80  # in a line
_MOST_CUTS = 200
_MOST_OPEN = 3  # columns that take any number of words; the ways to cut a line multiply with them
_SIZES = {"word": (1,), "figure": (1,), "time": (2, 1)}  # in words; a time may have its unit
_ADVICE = "part the columns with tabs or commas"


class _Layout(NamedTuple):
    """What the words of a line must make up."""

    forms: list[str]  # of each column: "word", "text", "time", "figure", "list" or "rest"
    predecessors: list[int]
    coded: bool  # whether the ids are codes, by which a list can be told from other words
    blanks: bool  # whether a list may be left out, rather than be a dash
    commas: bool  # whether lists have more than spaces between their tasks


def regrouped(sheet: Sheet) -> Table | None:
    """Return the table whose header words say how to group the words of each line into cells."""
    lines = [_words(row, sheet) for row in sheet.rows]
    kinds = [0 if any(map(is_time, line)) else kinds_among(line) for line in lines[:_DEEPEST]]
    if max(kinds, default=0) < 2:
        return None
    at = max(range(len(kinds)), key=lambda at: (kinds[at], _is_timed(lines[at + 1 : at + 3])))
    if sheet.separator == ALIGNED and kinds_among(sheet.rows[at].cells) == kinds[at]:
        return None
    body = [line for line in lines[at + 1 :] if _is_timed([line])]
    if not body:
        return None
    header = _names(lines[at], body)
    layout = _layout(header, body)
    if sum(form not in _SIZES for form in layout.forms) > _MOST_OPEN:
        return None
    rows: list[Row] = []
    faults, later = Faults(), {line[0] for line in body}
    for row, line in zip(sheet.rows[at + 1 :], lines[at + 1 :], strict=True):
        if line != lines[at] and re.search(r"[^-=_:+|]", "".join(line)):
            with faults.at(sheet.place_of(row)):
                rows.append(Row(row.number, [*_cells(line, layout, later)]))
        later.discard(line[0])
    faults.check()
    doubt = "Only spaces part the columns, so names that end in a number may have been cut wrongly."
    doubts = (doubt,) if "text" in layout.forms and any(map(_has_figure, rows)) else ()
    return Table(replace(sheet, separator=WORDS), sheet.rows[:at], header, rows, True, doubts)


def labelled(sheet: Sheet) -> Sheet:
    """Return a sheet with a task a column, with the first words of each line as its one label."""
    rows = []
    for row in sheet.rows:
        size = 1 + len(list(takewhile(_is_header_word, map(text_of, row.cells[1:]))))
        label = " ".join(map(text_of, row.cells[:size]))
        rows.append(Row(row.number, [label, *row.cells[size:]]))
    rows = list(dropwhile(lambda row: not role_of(row.at(0)) or row.filled < 3, rows))
    # Where a line is short, nothing tells which task its gap belongs to.
    widths = {row.filled for row in rows if role_of(row.at(0))}
    return replace(sheet, rows=[row for row in rows if {row.filled} == widths])


def _is_header_word(word: str) -> bool:
    return not is_code(word) and not is_none(word) and bool(role_of(word) or seconds_in(word))


def _words(row: Row, sheet: Sheet) -> list[str]:
    cells = [text_of(cell) for cell in row.cells if cell != ""]
    return " ".join(cells).split() if sheet.separator == ALIGNED else cells


def _is_timed(lines: list[list[str]]) -> bool:
    return any(is_time(word) for line in lines for word in line[1:])


def _is_figure(word: str) -> bool:
    return is_time(word) or is_none(word)


def _has_figure(row: Row) -> bool:
    return row.filled > 1 and any(map(_is_text_with_figure, row.cells))


def _is_text_with_figure(cell: Cell) -> bool:
    words = text_of(cell).split()
    return any(len(word) > 3 and word.isalpha() for word in words) and any(map(is_time, words))


def _names(words: list[str], body: list[list[str]]) -> list[str]:
    """Group the words of the header, as in `Task No. | Task time (s) | Immediate Predecessors`."""
    numbers = (is_time(line[c]) for line in body[:1] for c in _timing(words) if c < len(line))
    even = {len(line) for line in body} == {len(words)}
    if even and all(numbers) and "description" not in map(role_of, words):
        return words
    capitals = any(word[0].isupper() for word in words[1:]) or words[0][0].isupper()
    worded = _mostly([any(w.isalpha() and not is_code(w) for w in line[1:2]) for line in body])
    names: list[str] = []
    for word in words:
        # In "No Operation Time", the second names a column if the lines have words there.
        alone = worded and len(names) == 2 and role_of(word) in TIMING
        if names and not alone and _belongs(word, names, capitals):
            names[-1] += f" {word}"
        else:
            names.append(word)
    # Under "Task description", each line may start with an id that has no header of its own.
    coded = _mostly([is_code(line[0]) and not is_time("".join(line[1:2])) for line in body])
    return ["Task", *names] if coded and role_of(names[0]) == "description" else names


def _timing(names: list[str]) -> list[int]:
    return [column for column, name in enumerate(names) if role_of(name) in TIMING]


def _belongs(word: str, names: list[str], capitals: bool) -> bool:
    """Return whether a word of the header continues the name before it."""
    role, before = role_of(word), role_of(names[-1])
    if word[0] in "([" or (before in TIMING and seconds_in(word)):
        return True
    if is_word("joining", word) or is_word("joining", names[-1].rpartition(" ")[2]):
        return True
    if capitals and word[0].islower():
        return not (before in TIMING and role in LINKING)
    if before == "task":
        return role == "id" or (role in (*TIMING, "description") and len(names) > 1)
    if before in LINKING:
        return role == "task"
    return is_word("qualifier", names[-1])


def _layout(header: list[str], body: list[list[str]]) -> _Layout:
    roles = list(map(role_of, header))
    coded = roles[0] != "description" and _mostly([is_code(line[0]) for line in body])

    def form(column: int) -> str:
        if roles[column] in NAMING:
            return "word" if roles[column] == "id" or (coded and column == 0) else "text"
        if roles[column] in LINKING:
            return "list"
        if roles[column] in TIMING:
            return "time"
        if roles[column] == "statistic" or (roles[column] is None and not _timing(header)):
            return "figure"  # such as a model's times
        return "word"

    forms = list(map(form, range(len(header))))
    if forms[-1] == "word" and not {"text", "list"} & set(forms):
        forms[-1] = "rest"
    dashes = "text" in forms and forms[-1] == "list" and is_none(body[0][-1])
    commas = any(re.search(r"\w[,;] ?\w+$", " ".join(line[-2:])) for line in body)
    predecessors = [column for column, role in enumerate(roles) if role == "predecessors"]
    return _Layout(forms, predecessors, coded, blanks=not dashes, commas=commas and "text" in forms)


def _cells(line: list[str], layout: _Layout, later: set[str]) -> list[str]:
    """Return the one sensible way to cut a line. `later` has the first words of those below."""
    forms = layout.forms
    cuts = list(islice(_cuts(line, forms, layout), _MOST_CUTS)) if len(line) <= _MOST_WORDS else []
    if not cuts:
        return _unfit(line, layout)
    if "text" not in forms and line in cuts:
        return line

    def having(cut: list[str], *wanted: str) -> tuple[str, ...]:
        return tuple(cell for cell, form in zip(cut, forms, strict=True) if form in wanted)

    def oddness(cut: list[str]) -> int:
        """Count the names that end as if they had swallowed the start of the next cell."""
        ends = (name.rpartition(" ")[2] for name in having(cut, "text"))
        return sum(not end or is_code(re.split("[,;]", end)[0]) or _is_figure(end) for end in ends)

    least = min(map(oddness, cuts))
    best = [cut for cut in cuts if oddness(cut) == least]
    # In "7 Fit screw 9 12", is 12 a predecessor, though it comes later, or is it the time?
    listed = re.findall(r"[^\s,;]+", " ".join(best[0][column] for column in layout.predecessors))
    rivals = cuts if later.intersection(listed) else best
    if len({having(cut, "time", "figure", "list") for cut in rivals}) > 1:
        raise InputError(f"spaces alone do not tell which of its words is the time; {_ADVICE}")
    return best[0]


def _unfit(line: list[str], layout: _Layout) -> list[str]:
    """Return cells by which a line that fits in no way is skipped as a remark, or reported."""
    forms, text = layout.forms, " ".join(line)
    if "text" not in forms:
        last = len(forms) - 1
        return [*line[:last], " ".join(line[last:])] if forms[last] == "list" else line
    if layout.coded and is_code(line[0]):
        rest = " ".join(line[1:])
        return [line[0], *(rest if form in ("time", "figure") else "" for form in forms[1:])]
    if layout.coded or not any(map(is_time, line)) or has_word("total", " ".join(line[:-1])):
        return [text]
    raise InputError(f"its words do not match the header; {_ADVICE}")


def _cuts(words: list[str], forms: list[str], layout: _Layout) -> Iterator[list[str]]:
    """Yield each way to share out the words among the columns."""
    if not forms:
        yield from [] if words else [[]]
        return
    form, least = forms[0], int(len(forms) == len(layout.forms))  # no line lacks its first cell
    for size in _SIZES.get(form, range(least, len(words) + 1)):
        is_possible = size <= len(words) if forms[1:] else size == len(words)
        if is_possible and _fits(words[:size], form, layout):
            for rest in _cuts(words[size:], forms[1:], layout):
                yield [" ".join(words[:size]), *rest]


def _fits(words: list[str], form: str, layout: _Layout) -> bool:
    if form == "time":
        return is_time(" ".join(words)) and all(map(seconds_in, words[1:]))
    if form != "list":
        return form != "figure" or _is_figure(words[0])
    if len(words) < 2 and is_none("".join(words)):
        return bool(words) or layout.blanks
    if not layout.coded:
        return True
    parts = [part for part in re.split(r"[\s,;&/+\[\](){}']+", " ".join(words)) if part]
    tasks = list(filter(is_code, parts))
    spaced = any(a[-1].isalnum() and b[0].isalnum() for a, b in pairwise(words))
    joined = [part for part in parts if part not in tasks and is_word("and", part)]
    alone = not spaced or not layout.commas or bool(joined)
    return bool(tasks) and len(tasks) + len(joined) == len(parts) and alone


def _mostly(truths: list[bool]) -> bool:
    return 2 * sum(truths) > len(truths)
