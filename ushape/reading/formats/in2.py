"""Scholl's IN2 format: the number of tasks, a time a line, arcs `i,j`, and perhaps `-1,-1`."""

import re
from itertools import takewhile

from ushape.basics.errors import InputError
from ushape.basics.wording import counted, quoted
from ushape.reading.draft import Draft
from ushape.reading.formats.numbered import PAIR, Line, add_arcs, add_tasks, lines_of, read_count
from ushape.reading.table.words import role_of

_COUNT = re.compile(r"-?\d+(?:\.0+)?")
_ONE_VALUE = re.compile(r"-?\d+,\d+|[^,;|\t ]+")
_END = re.compile(r'-1"?\s*[,;|\s]\s*"?-1\b')
_MOST_TITLE_LINES = 5


def is_in2(text: str) -> bool:
    """Return whether a lone number comes first, or after a title, and then lone values."""
    lines = [line.text for line in lines_of("", text[:5_000])]
    titles = list(takewhile(lambda line: not _COUNT.fullmatch(line), lines))
    if len(titles) > _MOST_TITLE_LINES or len(titles) == len(lines):
        return False
    if any(len({role_of(word) for word in re.split(r"[,;|\t]", t)} - {None}) > 1 for t in titles):
        return False
    values = lines[len(titles) + 1 :][:3]
    lone = [bool(_ONE_VALUE.fullmatch(value)) for value in values]
    if titles:
        return bool(values) and all(lone) and role_of(titles[-1]) != "time"
    return not values or 2 * sum(lone) > len(lone) or not re.search(r"[^\W\d]", "".join(values))


def read_in2(draft: Draft, text: str, decimal: str | None) -> None:
    """Read the tasks and arcs. Whatever follows the end mark is free text."""
    lines = list(takewhile(lambda line: not _END.match(line.text), lines_of(draft.file, text)))
    titles = list(takewhile(lambda line: not _COUNT.fullmatch(line.text), lines))
    if len(titles) == len(lines):
        raise InputError(f"{draft.file}: the end mark stands before the number of tasks")
    if titles:
        draft.note(f"{draft.file}: skipped the title {quoted(titles[0].text)}")
    first, *rest = lines[len(titles) :]
    count = read_count(draft, first)
    times, arcs = rest[:count], rest[count:]
    _check_enough(draft, count, times, arcs, decimal)
    add_tasks(draft, [(str(task), line) for task, line in enumerate(times, 1)], decimal)
    add_arcs(draft, arcs)


def _check_enough(
    draft: Draft, count: int, times: list[Line], arcs: list[Line], decimal: str | None
) -> None:
    """Refuse a file that is short of times, also where an arc `1,2` could pass for one."""

    def is_arc(line: Line) -> bool:
        match = PAIR.fullmatch(line.text)
        return bool(match and all(1 <= int(task) <= count for task in (match[1], match[3])))

    commas_are_decimal = decimal == "comma" or (arcs and "," not in arcs[0].text)
    doubtful = [] if commas_are_decimal else list(takewhile(is_arc, reversed(times)))
    found = f"{counted(count, 'task')} but has {counted(len(times) - len(doubtful), 'time')}"
    if len(times) < count:
        raise InputError(f"{draft.file}: the file is too short: it announces {found}")
    if doubtful:
        raise InputError(
            f"{doubtful[-1].place}: the file announces {found} before {quoted(doubtful[-1].text)}, "
            "which looks like an arc; if it is a time, give --decimal comma"
        )
