"""Scholl's IN2 format: the number of tasks, a time a line, arcs `i,j`, and perhaps `-1,-1`."""

import re
from itertools import takewhile

from ushape.basics.errors import InputError
from ushape.basics.wording import counted, quoted
from ushape.reading.draft import Draft
from ushape.reading.faults import UnclearError, Way
from ushape.reading.formats.numbered import (
    PAIR,
    Line,
    add_arcs,
    add_tasks,
    lines_of,
    read_count,
    refuse_columns,
)
from ushape.reading.plan import ReadingPlan
from ushape.reading.table.times import is_time
from ushape.reading.words import TIMING, role_of

_COUNT = re.compile(r"-?\d+(?:\.0+)?")
_ONE_VALUE = re.compile(r"-?\d+,\d+|[^,;|\t ]+")
_END = re.compile(r'-1"?\s*[,;|\s]\s*"?-1\b')
_MOST_TITLE_LINES = 5


def is_in2(text: str, plan: ReadingPlan) -> bool:
    """Return whether a file is a count, lone values and pairs throughout, perhaps after a title.

    A few faulty lines do not change that, so that they are reported as such. Lone values alone are
    a list of times, if the user says where their precedence is.
    """
    start = [line.text for line in lines_of("", text[:5_000])][: _MOST_TITLE_LINES + 1]
    titles = list(takewhile(lambda line: not _COUNT.fullmatch(line), start))
    if len(titles) == len(start) or any(map(_is_header, titles)):
        return False
    lines = [line.text for line in lines_of("", text)]
    count, *rest = list(takewhile(lambda line: not _END.match(line), lines[len(titles) :]))
    size = max(0, int(count.partition(".")[0][:9]))
    times, arcs = rest[:size], rest[size:]
    has_arcs = any(map(_END.match, lines)) or (bool(arcs) and all(map(PAIR.fullmatch, arcs)))
    if (plan.settles_order or plan.columns or plan.no_ids) and not has_arcs:
        return False
    if titles and (not rest or role_of(titles[-1]) in TIMING):
        return False
    # `1,12` and `2,30` are ids with their times, not times with a decimal comma.
    if times[1:] and all(time.startswith(f"{n},") for n, time in enumerate(times, 1)):
        return False
    lone = sum(map(_is_lone, times))
    fitting = sum(_is_lone(line) or bool(PAIR.fullmatch(line)) for line in rest)
    return 2 * lone >= min(len(times), 4) and len(rest) - fitting <= len(rest) // 5


def _is_header(line: str) -> bool:
    return len({role_of(word) for word in re.split(r"[,;|\t]", line)} - {None}) > 1


def _is_lone(line: str) -> bool:
    return bool(_ONE_VALUE.fullmatch(line)) or is_time(line)


def read_in2(draft: Draft, text: str, plan: ReadingPlan) -> None:
    """Read the tasks and arcs. Whatever follows the end mark is free text."""
    refuse_columns(draft, plan)
    lines = list(takewhile(lambda line: not _END.match(line.text), lines_of(draft.file, text)))
    titles = list(takewhile(lambda line: not _COUNT.fullmatch(line.text), lines))
    if len(titles) == len(lines):
        raise InputError(f"{draft.file}: the end mark stands before the number of tasks")
    if titles:
        draft.note(f"{draft.file}: skipped the title {quoted(titles[0].text)}")
    first, *rest = lines[len(titles) :]
    count = read_count(draft, first)
    times, arcs = rest[:count], rest[count:]
    _check_enough(draft, count, times, arcs, plan.decimal)
    add_tasks(draft, [(str(task), line) for task, line in enumerate(times, 1)], plan.decimal)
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
        cause = f"the file is too short: it announces {found}"
        bare = Way("it is a bare list of times", ReadingPlan(predecessors_column="none"))
        raise UnclearError(f"{draft.file}: {cause}", [bare])
    if doubtful:
        first = doubtful[-1]
        cause = f"the file announces {found} before {quoted(first.text)}, which looks like an arc"
        way = Way("it is a time", ReadingPlan(decimal="comma"))
        raise UnclearError(f"{first.place}: {cause}", [way])
