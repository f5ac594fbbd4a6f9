"""Tables pasted from a page, in which spaces part the words of a cell as well as the cells."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.reading.files.delimited import ALIGNED, WORDS
from ushape.reading.files.sheet import Cell, Row, Sheet, text_of
from ushape.reading.table.header import Table
from ushape.reading.table.references import is_code, is_none, pattern_of
from ushape.reading.table.times import is_time
from ushape.reading.words import LINKING, NAMING, TIMING, is_word, kinds_among, role_of, seconds_in

_DEEPEST = 50
_MOST_WORDS = 80  # in a line


class _Layout(NamedTuple):
    """What the words of a line must make up."""

    forms: list[str]  # of each column: "word", "text", "time", "list" or "rest"
    patterns: set[str] | None  # of the ids, unless these are text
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
    rows: list[Row] = []
    later = {line[0] for line in body}
    for row, line in zip(sheet.rows[at + 1 :], lines[at + 1 :], strict=True):
        if line != lines[at] and re.search(r"[^-=_:+|]", "".join(line)):
            cells = _cells(line, layout, header, later, sheet.place_of(row))
            rows.append(Row(row.number, [*cells]))
        later.discard(line[0])
    doubt = "Only spaces part the columns, so names that end in a number may have been cut wrongly."
    doubts = (doubt,) * ("text" in layout.forms and any(map(_has_figure, rows)))
    return Table(replace(sheet, separator=WORDS), sheet.rows[:at], header, rows, True, doubts)


def _words(row: Row, sheet: Sheet) -> list[str]:
    cells = [text_of(cell) for cell in row.cells if cell != ""]
    return " ".join(cells).split() if sheet.separator == ALIGNED else cells


def _is_timed(lines: list[list[str]]) -> bool:
    return any(is_time(word) for line in lines for word in line[1:])


def _has_figure(row: Row) -> bool:
    return any(map(_is_text_with_figure, row.cells))


def _is_text_with_figure(cell: Cell) -> bool:
    words = text_of(cell).split()
    return any(len(word) > 3 and word.isalpha() for word in words) and any(map(is_time, words))


def _names(words: list[str], body: list[list[str]]) -> list[str]:
    """Group the words of the header, as in `Task No. | Task time (s) | Immediate Predecessors`."""
    numbers = (is_time(line[c]) for line in body[:1] for c in _timing(words) if c < len(line))
    if {len(line) for line in body} == {len(words)} and all(numbers):
        return words
    capitals = any(word[0].isupper() for word in words[1:]) or words[0][0].isupper()
    names: list[str] = []
    for word in words:
        if names and _belongs(word, names, capitals):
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
        if roles[column] in TIMING or _mostly([is_time(line[column]) for line in even] or [False]):
            return "list" if roles[column] in LINKING else "time"
        return (
            "list" if roles[column] in LINKING else "rest" if column == len(roles) - 1 else "word"
        )

    even = [line for line in body if len(line) == len(header)]
    forms = list(map(form, range(len(header))))
    patterns = {pattern_of(line[0]) for line in body} if forms[0] == "word" else None
    dashes = "text" in forms and forms[-1] == "list" and is_none(body[0][-1])
    commas = any(re.search(r"\w[,;]( |\w+$)", " ".join(line[-2:])) for line in body)
    return _Layout(forms, patterns, blanks=not dashes, commas=commas and "text" in forms)


def _cells(
    line: list[str], layout: _Layout, header: list[str], later: set[str], place: str
) -> list[str]:
    """Return the cut with the shortest text. A line that fits in no way gets no readable time."""
    cuts = _cuts(line, layout.forms, layout) if len(line) <= _MOST_WORDS else iter(())
    if (cells := next(cuts, None)) is None:
        return _unfit(line, layout)
    listed = [cell for cell, name in zip(cells, header, strict=True) if role_of(name) == LINKING[0]]
    # In "7 Fit screw 9 12", is 12 a predecessor, though it comes later, or is it the time?
    ahead = not later.isdisjoint(re.findall(r"[^\s,;]+", " ".join(listed)))
    if ahead and "text" in layout.forms and next(cuts, None):
        raise InputError(
            f"{place}: spaces alone do not tell which of its numbers is the time; "
            "part the columns with tabs or commas"
        )
    return cells


def _unfit(line: list[str], layout: _Layout) -> list[str]:
    if "text" not in layout.forms:
        last = len(layout.forms) - 1
        return [*line[:last], " ".join(line[last:])] if layout.forms[last] == "list" else line
    if layout.forms[0] == "text" or not is_code(line[0]):
        return [" ".join(line)]
    return [line[0], *(" ".join(line[1:]) * (form == "time") for form in layout.forms[1:])]


def _cuts(words: list[str], forms: list[str], layout: _Layout) -> Iterator[list[str]]:
    """Yield each way to share out the words among the columns."""
    if not forms:
        yield from [] if words else [[]]
        return
    form, first = forms[0], len(forms) == len(layout.forms)
    sizes = {"word": range(1, 2), "time": range(2, 0, -1)}.get(form, range(first, len(words) + 1))
    for size in sizes if forms[1:] else [len(words)]:
        if size <= len(words) and size in sizes and _fits(words[:size], form, layout):
            for rest in _cuts(words[size:], forms[1:], layout):
                yield [" ".join(words[:size]), *rest]


def _fits(words: list[str], form: str, layout: _Layout) -> bool:
    if form == "time":
        return is_time(" ".join(words)) and all(map(seconds_in, words[1:]))
    if form != "list":
        return True
    if len(words) < 2 and is_none("".join(words)):
        return bool(words) or layout.blanks
    if layout.patterns is None:
        return True
    parts = [part for part in re.split(r"[\s,;&/+\[\](){}']+", " ".join(words)) if part]
    tasks = [part for part in parts if pattern_of(part) in layout.patterns or is_code(part)]
    spaced = any(a[-1].isalnum() and b[0].isalnum() for a, b in pairwise(words))
    joined = [part for part in parts if part not in tasks and is_word("and", part)]
    alone = not spaced or not layout.commas or bool(joined)
    return bool(tasks) and len(tasks) + len(joined) == len(parts) and alone


def _mostly(truths: list[bool]) -> bool:
    return 2 * sum(truths) > len(truths)
