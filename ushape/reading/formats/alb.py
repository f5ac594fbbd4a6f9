"""The .alb format of Otto, Otto and Scholl: sections such as `<task times>`, up to `<end>`."""

import re

from ushape.basics.errors import InputError
from ushape.basics.wording import counted, listed, quoted
from ushape.reading.draft import Draft
from ushape.reading.formats.numbered import Line, add_arcs, add_tasks, lines_of, read_count
from ushape.reading.table.times import Options, read_cycle_time

_FIRST_TAG = re.compile(
    r'^[ \t"]*<\s*(number\W*of\W*tasks|task\W*times)\s*>[ \t",;]*$', re.I | re.M
)
_TASK = re.compile(r'(\d{1,9})"?\s*[\s,;:]\s*"?(.+)')
_NEEDED = ("number of tasks", "task times", "precedence relations", "end")
_KNOWN = (*_NEEDED, "cycle time", "order strength")


def is_alb(text: str) -> bool:
    """Return whether one of the format's tags stands alone on a line near the start."""
    return bool(_FIRST_TAG.search(text[:5_000].replace("\xa0", " ")))


def read_alb(draft: Draft, text: str, decimal: str | None) -> None:
    """Read the tasks, the arcs and the cycle time."""
    sections = _sections(draft, text)
    if missing := [f"<{tag}>" for tag in _NEEDED if tag not in sections]:
        raise InputError(f"{draft.file}: it has no {listed(missing)}; is the file cut short?")
    if unused := [f"<{tag}>" for tag in sections if tag not in _KNOWN and sections[tag]]:
        draft.note(f"{draft.file}: ignored {listed(unused)}")
    count = read_count(draft, _only(draft, sections, "number of tasks"))
    if len(lines := sections["task times"]) != count:
        found = f"{counted(count, 'task')} but has {counted(len(lines), 'task time')}"
        raise InputError(f"{draft.file}: it announces {found}")
    tasks = []
    for line in lines:
        if match := _TASK.fullmatch(line.text):
            tasks.append((str(int(match[1])), Line(line.place, match[2])))
        else:
            draft.faults.add(line.place, f"expected a task and its time, not {quoted(line.text)}")
    add_tasks(draft, tasks, decimal)
    add_arcs(draft, sections["precedence relations"])
    if sections.get("cycle time"):
        line = _only(draft, sections, "cycle time")
        beside = [task.text for _, task in tasks]
        with draft.faults.at(line.place):
            cycle_time = read_cycle_time(line.text, beside, Options(decimal, denoise=False))
            draft.graph.graph["cycle_time"] = cycle_time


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
