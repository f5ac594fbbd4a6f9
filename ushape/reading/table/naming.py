"""How options name sheets and columns: from a plan's names to columns, and back."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ushape.basics.wording import printable, quoted
from ushape.reading.faults import Way
from ushape.reading.plan import Choice, ReadingPlan, flag_of
from ushape.reading.table.parts import Columns, Table
from ushape.reading.words import around_brackets, plain

DEVIATION = "sd"  # the column that stopwatch readings make

_RUN = re.compile(r"(\d{1,8})(?: ?[-–] ?(\d{1,8}))?", re.ASCII)
_OPTION_OF_ROLE = {
    role: f"{role}_column" for role in ("id", "description", "time", "predecessors", "successors")
}


def positions(choice: Choice) -> range:
    """Return the columns, from 0, of a number or a run such as `2-6`. A name has none."""
    run = _RUN.fullmatch(str(choice).strip())
    return range(int(run[1]) - 1, int(run[2] or run[1])) if run else range(0)


def matching(choice: Choice, names: Sequence[str]) -> list[int]:
    """Return the indices that a choice means: by name, else by number, else by part of a name.

    >>> [matching(choice, ["Time (A)", "SD (s)"]) for choice in ("sd_s", "2", "1-2", "SD", "A")]
    [[1], [1], [0, 1], [1], [0]]
    """
    if isinstance(choice, str):
        for form in (str.strip, plain):
            if found := [i for i, name in enumerate(names) if form(name) == form(choice) != ""]:
                return found
    if (run := positions(choice)) and run.start >= 0 and run.stop <= len(names):
        return list(run)
    wanted = plain(choice) if isinstance(choice, str) else ""
    return [
        i for i, name in enumerate(names) if wanted and wanted in map(plain, around_brackets(name))
    ]


def name_for(names: Sequence[str], index: int) -> str:
    """Return what chooses one of the names, and can be typed in any shell."""
    name, number = names[index], str(index + 1)
    typable = name == printable(name) and not re.search(r'^-|["$`!\\]|%.*%', name)
    tried = [name, number] if typable and plain(name) != "none" else [number]
    return next((text for text in tried if matching(text, names) == [index]), f"{number}-{number}")


def naming(table: Table, role: str, columns: Sequence[int], by_name: bool = False) -> ReadingPlan:
    """Return the option that gives some columns a role of `Columns`.

    Neighbours become a run, which is short to type. Names hold also when a column is inserted.
    """
    names = [name_for(table.header, column) for column in columns]
    if role not in ("time_sum", "time_mean"):
        return ReadingPlan.of({_OPTION_OF_ROLE.get(role, role): names[0]})
    is_run = columns[1:] and list(columns) == list(range(columns[0], columns[-1] + 1))
    if is_run and not (by_name and names == [table.header[column] for column in columns]):
        names = [f"{columns[0] + 1}-{columns[-1] + 1}"]
    return ReadingPlan.of({role: names})


def one_of(table: Table, columns: Sequence[int], what: str, role: str = "", *more: Way) -> int:
    """Return the one column. If there are several, refuse with a way for each to have the role."""
    if len(columns) == 1:
        return columns[0]
    cause = f"{table.labels(columns)} could each be the {what}"
    if not role:
        raise table.error(f"{cause}; keep one")
    raise table.error(cause, [*ways_to_choose(table, columns, what, role), *more])


def ways_to_choose(table: Table, columns: Iterable[int], what: str, role: str) -> list[Way]:
    """Return a way for each of some columns to have a role."""
    return [Way(f"{table.label(c)} has the {what}", naming(table, role, [c])) for c in columns]


def take_named(table: Table, plan: ReadingPlan, found: Columns) -> None:
    """Give their roles to the columns that a plan names."""
    if sum(map(bool, (plan.time_sum, plan.time_mean, plan.time_column or plan.models))) > 1:
        raise table.error(
            "the time can be made in one way only: as a sum, as a mean, or from its own columns"
        )
    if plan.no_ids:
        plan = replace(plan, id_column=None)
    if plan.no_links:
        plan = replace(plan, predecessors_column=None)
    for role, empty in vars(Columns()).items():
        option = _OPTION_OF_ROLE.get(role, role)
        if role == "further" or (given := getattr(plan, option, None)) in (None, ()):
            continue
        # Words may serve twice, as ids and as categories.
        taken = [] if role in ("description", "category") else list(found.roles())
        columns: list[int] = []
        if isinstance(given, tuple):
            for choice in given:
                columns += _several(table, choice, flag_of(option), [*taken, *columns])
        else:
            matches = _matches(table, given, flag_of(option), taken)
            columns = [one_of(table, matches, "column meant", role)]
        setattr(found, role, columns[0] if empty is None else columns)
    for further in plan.further:
        if not (plan.time_mean and plain(further.name) == DEVIATION):
            taken = [*found.links, *found.models] if further.is_model else found.links
            matches = _matches(table, further.name, further.flag, taken)
            if matches[1:]:
                cause = (
                    f"{table.labels(matches)} could each be {further.flag} {quoted(further.name)}"
                )
                raise table.error(f"{cause}; give the number of one")
            found.further[further] = matches[0]


def _several(table: Table, choice: Choice, flag: str, taken: Sequence[int]) -> list[int]:
    """Return all columns that a choice means. It may also be a list such as `3,5`."""
    is_list = not matching(choice, table.header) and "," in str(choice)
    columns: list[int] = []
    for part in str(choice).split(",") if is_list else [choice]:
        columns += _matches(table, part, flag, [*taken, *columns])
    return columns


def _matches(table: Table, choice: Choice, flag: str, taken: Sequence[int]) -> list[int]:
    if not (columns := matching(choice, table.header)):
        counted = ", counted from the first of the range" if table.sheet.area else ""
        there = f"there are {table.labels()}{counted if positions(choice) else ''}"
        raise table.error(f"{flag} {quoted(choice)} is not a column; {there}")
    if twice := [column for column in columns if column in taken]:
        raise table.error(f"{table.label(twice[0])} is chosen twice")
    return columns
