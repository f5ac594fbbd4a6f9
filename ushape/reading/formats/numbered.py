"""What IN2 and .alb files share: lines of numbers, and tasks that are numbered."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.wording import quoted
from ushape.reading.draft import Draft
from ushape.reading.plan import ReadingPlan
from ushape.reading.table.times import Options, read_times

PAIR = re.compile(r'(-?\d{1,9})(?:\.0+)?"?(\s*[,;|\s]\s*)"?(-?\d{1,9})(?:\.0+)?')


class Line(NamedTuple):
    """A line that is not empty."""

    place: str
    text: str


def lines_of(file: str, text: str) -> list[Line]:
    """Return the lines without comments, and without the padding that a spreadsheet adds."""
    lines = (line.strip(' \t,;"\x1a') for line in unicodedata.normalize("NFKC", text).split("\n"))
    return [
        Line(f"{file} line {number}", line.replace("−", "-"))
        for number, line in enumerate(lines, 1)
        if line and not line.startswith("#")
    ]


def read_count(draft: Draft, line: Line) -> int:
    """Return the number of tasks."""
    match = re.fullmatch(r"(\d{1,100})(?:\.0+)?", line.text)
    if not match or not int(match[1]):
        raise InputError(
            f"{line.place}: the number of tasks is {quoted(line.text)}; expected 1 or more"
        )
    draft.check_size(int(match[1]))
    return int(match[1])


def add_tasks(draft: Draft, tasks: Sequence[tuple[str, Line]], decimal: str | None) -> None:
    """Add (id, line with its time) pairs."""
    times = read_times([line.text for _, line in tasks], Options(decimal, denoise=False))
    draft.set_unit(times.unit)
    for (name, line), time in zip(tasks, times.values, strict=True):
        if isinstance(time, InputError):
            draft.faults.add(line.place, f"task {name} {time}")
        draft.add_task(name, line.place, {"time": time})


def refuse_columns(draft: Draft, plan: ReadingPlan) -> None:
    """Refuse the options that only a table, or a file with several times a task, can follow."""
    possible = ReadingPlan(in_order=plan.in_order, decimal=plan.decimal, encoding=plan.encoding)
    if plan != possible:
        raise InputError(
            f"{draft.file}: an IN2 or .alb file has no sheets, columns or --arcs, "
            "and takes no rating or allowance"
        )


def add_arcs(draft: Draft, lines: Iterable[Line]) -> None:
    """Add an arc for each line `i,j`."""
    for line in lines:
        if not (match := PAIR.fullmatch(line.text)):
            hint = "; are there more times than tasks?" if line.text.isdigit() else ""
            draft.faults.add(
                line.place, f"expected an arc as in 1,2, not {quoted(line.text)}{hint}"
            )
            continue
        before, after = str(int(match[1])), str(int(match[3]))
        if unknown := [name for name in (before, after) if name not in draft.graph]:
            draft.faults.add(
                line.place, f"the arc {before},{after} names {unknown[0]}, which is not a task"
            )
        else:
            draft.add_arc(before, after, line.place)
