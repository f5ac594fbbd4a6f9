"""The .alb format of Otto, Otto and Scholl: sections such as `<task times>`, up to `<end>`."""

import re
from dataclasses import replace

from ushape.basics.errors import InputError
from ushape.basics.wording import counted, listed, quoted
from ushape.model.limits import limit_columns
from ushape.reading.draft import Draft
from ushape.reading.faults import UnclearError, Way
from ushape.reading.formats.numbered import (
    Line,
    add_arcs,
    add_tasks,
    lines_of,
    read_count,
    refuse_columns,
)
from ushape.reading.plan import ReadingPlan
from ushape.reading.table.times import Options, is_time, read_cycle_time
from ushape.reading.tasks.further import Column, read_further

_FIRST_TAG = re.compile(
    r'^[ \t"]*<\s*(number\W*of\W*tasks|task\W*times)\s*>[ \t",;]*$', re.I | re.M
)
_TASK = re.compile(r'(\d{1,9})"?\s*([\s,;:])\s*"?(.+)')
_NEEDED = ("number of tasks", "task times", "precedence relations", "end")
_KNOWN = (*_NEEDED, "cycle time", "order strength")


def is_alb(text: str) -> bool:
    """Return whether one of the format's tags stands alone on a line near the start."""
    return bool(_FIRST_TAG.search(text[:5_000].replace("\xa0", " ")))


def read_alb(draft: Draft, text: str, plan: ReadingPlan) -> None:
    """Read the tasks, the arcs and the cycle time."""
    sections = _sections(draft, text)
    if missing := [f"<{tag}>" for tag in _NEEDED if tag not in sections]:
        raise InputError(f"{draft.file}: it has no {listed(missing)}; is the file cut short?")
    if unused := [f"<{tag}>" for tag in sections if tag not in _KNOWN and sections[tag]]:
        draft.warn(f"The reader ignored {listed(unused)}.")
    count = read_count(draft, _only(draft, sections, "number of tasks"))
    if len(lines := sections["task times"]) != count:
        found = f"{counted(count, 'task')} but has {counted(len(lines), 'task time')}"
        raise InputError(f"{draft.file}: it announces {found}")
    tasks, several = [], []
    for line in lines:
        if match := _TASK.fullmatch(line.text):
            tasks.append((str(int(match[1])), Line(line.place, match[3])))
            several.append(re.split(r"[\s;,]+" if match[2] == "," else r"[\s;]+", match[3]))
        else:
            draft.faults.add(line.place, f"expected a task and its time, not {quoted(line.text)}")
    if len({len(times) for times in several}) == 1 and all(map(is_time, several[0][1:] or [""])):
        beside = [time for times in several for time in times]
        _add_with_several_times(draft, tasks, several, plan)
    else:
        beside = [line.text for _, line in tasks]
        refuse_columns(draft, plan)
        add_tasks(draft, tasks, plan.decimal)
    add_arcs(draft, sections["precedence relations"])
    if sections.get("cycle time"):
        line = _only(draft, sections, "cycle time")
        with draft.faults.at(line.place):
            cycle_time = read_cycle_time(line.text, beside, Options(plan.decimal, denoise=False))
            draft.graph.graph["cycle_time"] = cycle_time


def _add_with_several_times(
    draft: Draft, tasks: list[tuple[str, Line]], several: list[list[str]], plan: ReadingPlan
) -> None:
    """Add tasks that have a time for each model. The plan counts these from 1."""
    names = [str(number) for number in range(1, len(several[0]) + 1)]

    def chosen(choice: str | int, option: str) -> Column:
        if str(choice) not in names:
            cause = f"{option} {quoted(choice)} is not among the times, which are {listed(names)}"
            raise InputError(f"{draft.file}: {cause}")
        cells = [times[int(choice) - 1] for times in several]
        return Column(str(choice), cells, lambda at: tasks[at][1].place)

    refuse_columns(draft, replace(plan, time_column=None, further=()))
    if plan.time_column is not None:
        times = zip(tasks, chosen(plan.time_column, "--time-column").cells, strict=True)
        add_tasks(draft, [(n, Line(line.place, str(t))) for (n, line), t in times], plan.decimal)
    elif plan.models:
        for name, line in tasks:
            draft.add_task(name, line.place, {})
    else:
        mix = ReadingPlan().naming(limit_columns({"models": names}))
        ways = [Way(f"time {name} is meant", ReadingPlan(time_column=name)) for name in names]
        cause = f"each task has {len(names)} times"
        raise UnclearError(
            f"{draft.file}: {cause}", [Way("they are models with equal demand", mix), *ways]
        )
    columns = {further: chosen(further.name, further.flag) for further in plan.further}
    ids = [name for name, _ in tasks]
    values, _ = read_further(draft, ids, columns, Options(plan.decimal, denoise=False))
    for at, name in enumerate(ids):
        draft.graph.nodes[name].update({key: column[at] for key, column in values.items()})


def _sections(draft: Draft, text: str) -> dict[str, list[Line]]:
    sections: dict[str, list[Line]] = {}
    lines: list[Line] = []  # at first the title, if there is one
    for line in lines_of(draft.file, text):
        if not (line.text.startswith("<") and line.text.endswith(">")):
            lines.append(line)
            continue
        tag = " ".join(re.findall(r"[^\W_]+", line.text.casefold()))
        if tag in sections:
            raise InputError(f"{line.place}: a second <{tag}>")
        lines = sections[tag] = []
        if tag == "end":
            break
    return sections


def _only(draft: Draft, sections: dict[str, list[Line]], tag: str) -> Line:
    if len(sections[tag]) != 1:
        raise InputError(f"{draft.file}: <{tag}> must have one line, not {len(sections[tag])}")
    return sections[tag][0]
