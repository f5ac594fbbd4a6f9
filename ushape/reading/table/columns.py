"""Step two: what each column holds, by the user's choice, else by its header, else by its cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ushape.basics.errors import InputError
from ushape.basics.wording import listed, quoted
from ushape.model.rules import ATTRIBUTES
from ushape.reading.files.sheet import Cell, Formula, id_of, text_of
from ushape.reading.table.choices import Choice, Choices, Further, argument_for, matching
from ushape.reading.table.header import Table
from ushape.reading.table.profile import SAMPLE, Profile
from ushape.reading.table.references import is_code, is_none
from ushape.reading.words import NAMING, TIMING, plain, topic_of

_MOST_GUESSED = 30  # columns whose content is looked at


@dataclass
class Columns:
    """The meaning of a table's columns, which are numbered from 0."""

    id: int | None = None  # None if the tasks are known by their order
    time: int | None = None  # None if models have the times
    predecessors: list[int] = field(default_factory=list)
    successors: list[int] = field(default_factory=list)
    description: int | None = None
    rules: dict[str, int] = field(default_factory=dict)
    further: dict[Further, int] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)  # a sentence on each guess

    @property
    def links(self) -> list[int]:
        """The columns that list other tasks."""
        return [*self.predecessors, *self.successors]

    @property
    def models(self) -> list[int]:
        """The columns with the times of the models."""
        return [column for further, column in self.further.items() if further.use == "model"]

    @property
    def times(self) -> list[int]:
        """The columns that say how long a task takes."""
        return self.models or ([] if self.time is None else [self.time])

    def roles(self) -> dict[int, str]:
        """Return the role of each column that has one."""
        single = {"description": self.description, "time": self.time, "id": self.id, **self.rules}
        return (
            {column: further.use for further, column in self.further.items()}
            | dict.fromkeys(self.predecessors, "predecessors")
            | dict.fromkeys(self.successors, "successors")
            | {column: role for role, column in single.items() if column is not None}
        )


def choose_columns(
    table: Table, choices: Choices, elsewhere: Sequence[Cell] = (), into: Columns | None = None
) -> Columns:
    """Return the columns, or refuse if two readings are plausible.

    `elsewhere` has the cells of a separate table of arcs, which also refer to the ids. After a
    refusal, `into` has what was settled up to then.
    """
    return _Chooser(table, into or Columns()).choose(choices, elsewhere[:SAMPLE])


class _Chooser:
    def __init__(self, table: Table, found: Columns) -> None:
        self.table, self.profile, self.found = table, Profile(table), found

    def choose(self, choices: Choices, elsewhere: Sequence[Cell]) -> Columns:
        table, found = self.table, self.found
        self._take_chosen(choices)
        if not any(table.header) and (found.id is None or not found.times):
            # Without a header, only a lone column of times is plain, or ids and times beside arcs.
            width = sum(bool(self.profile.texts(column)) for column in range(len(table.header)))
            if width > 1 + (bool(elsewhere) or choices.settle_order):
                raise self._no_header()
        if choices.predecessors_column is None:
            found.predecessors = self._links("predecessors")
            found.successors = self._links("successors")
        if not (found.links or elsewhere or choices.settle_order):
            found.predecessors = self._links_by_content()
        if found.id is None:
            cells = (cell for link in found.links for cell in self.profile.cells(link))
            found.id = self._id([cell for cell in (*elsewhere, *cells) if not is_none(cell)])
        if not found.times:
            found.time = self._time()
        if not (table.header[found.times[0]] and (choices.time_column or choices.models)):
            self._check_nothing_passed_over()
        for (name, _), column in found.further.items():
            if name == "time" and found.time not in (None, column):
                raise table.error(f"'time' would hide the task times; call it {column + 1} instead")
        for rule in ATTRIBUTES:
            shared = [c for c in found.further.values() if table.roles[c] == rule]
            if columns := self._free(rule) or shared[:1]:
                found.rules[rule] = self._only(columns, f"{rule} rules")
        found.description = self._description()
        return found

    def _take_chosen(self, choices: Choices) -> None:
        found = self.found
        found.id = self._chosen(choices.id_column, "--id-column")
        found.time = self._chosen(choices.time_column, "--time-column")
        if not choices.no_links:
            link = self._chosen(choices.predecessors_column, "--predecessors-column")
            found.predecessors = [] if link is None else [link]
        for further in choices.further:
            column = self._named(further.name, further.option)
            if column in (found.models if further.use == "model" else found.links):
                raise self.table.error(f"{self.table.label(column)} is chosen twice")
            found.further[further] = column

    def _chosen(self, choice: Choice, option: str) -> int | None:
        column = None if choice is None else self._named(choice, option)
        if column is not None and column in self.found.roles():
            raise self.table.error(f"{self.table.label(column)} is chosen twice")
        return column

    def _named(self, choice: str | int, option: str) -> int:
        if not (columns := matching(choice, self.table.header)):
            cause = f"{option} {quoted(choice)} is not a column; there are {self._all()}"
            raise self.table.error(cause)
        return self._only(columns, "column meant", option)

    def _links(self, role: str) -> list[int]:
        """Return the column with a role, or all of `Predecessor 1`, `Predecessor 2`, ..."""
        columns = self._free(role)
        if columns[1:]:
            columns = [column for column in columns if self.profile.texts(column)] or columns[:1]
        names = [plain(self.table.header[column]) for column in columns]
        stems = {re.sub(r" ?\d+$", "", name) for name in names}
        if len(stems) <= 1 and len(set(names)) == len(names):
            return columns
        return [self._only(columns, role, "--predecessors-column" * (role == "predecessors"))]

    def _links_by_content(self) -> list[int]:
        """Return the column without a known header whose cells list earlier tasks, if one does."""
        names = self._free(*NAMING, None) if self.found.id is None else [self.found.id]
        names = list(filter(self.profile.is_unique, names))
        by_row = self.found.id is None and not any(map(self.profile.is_coded, names[:1]))
        verdicts = {
            column: verdict
            for ids in [*[None] * by_row, *reversed(names)]
            for column in self._free(None, "description")
            if column != ids and topic_of(self.table.header[column]) is None
            if (verdict := self.profile.reference(column, ids))
        }
        if not verdicts:
            return []
        columns = [c for c in sorted(verdicts) if verdicts[c] != "perhaps"] or sorted(verdicts)
        column = self._only(columns, "predecessors", "--predecessors-column (or give it none)")
        label = self.table.label(column)
        if verdicts[column] != "earlier" or not any(self.table.header):
            name = argument_for(self.table.header, column)
            raise self.table.error(
                f"{label} could name tasks, but are they predecessors? If so, give "
                f"--predecessors-column {name}; if they are successors, head the column "
                "Successors; if neither, give --predecessors-column none, or --in-order if each "
                "task follows the one above"
            )
        self.found.doubts.append(f"{label} was taken for the predecessors, as it lists tasks.")
        return [column]

    def _id(self, references: list[Cell]) -> int | None:
        """Return the column that the references point to; among equals, the best named."""
        profile = self.profile
        named = [column for role in NAMING for column in self._free(role)]
        if named and any(isinstance(cell, Formula) for cell in profile.cells(named[0])[:-1]):
            return named[0]  # to have it reported
        guessed = list(filter(profile.is_unique, self._free(None)))
        texts = [column for column in guessed if not profile.is_numeric(column)]
        by_row = bool(references) and self._count_rows(references, named + texts)
        others = [c for c in self._free("other") if not topic_of(self.table.header[c])]
        others = list(filter(profile.is_index if by_row else profile.is_unique, others))
        for group in (named, guessed + others) if references else ():
            shares = {column: profile.share(references, column) for column in group}
            if (most := max(shares.values(), default=0)) >= 0.5:
                best = [column for column in group if shares[column] == most]
                distinct = {tuple(map(id_of, profile.cells(c))): c for c in reversed(best)}
                return self._only(sorted(distinct.values()), "task ids", "--id-column")
        if by_row:
            return None
        if named:
            return next(filter(profile.is_unique, named), named[0])
        if len(guessed) == 1 and not (texts or self.found.times or self._free(*TIMING)):
            return None  # a bare list of times
        if not guessed:
            return None
        counting = [column for column in texts if profile.is_index(column)]
        return self._only(counting or texts or guessed, "task ids", "--id-column")

    def _count_rows(self, references: list[Cell], names: list[int]) -> bool:
        """Return whether references are to rows: small numbers, with no others to mean."""
        for column in filter(self.profile.is_coded, names):
            codes = filter(is_code, self.profile.texts(column))
            numbers = [int(number) for code in codes for number in re.findall(r"\d{1,9}", code)]
            if numbers != list(range(1, len(numbers) + 1)):
                return False
        return self.profile.share(references, None) > 0.5

    def _time(self) -> int:
        profile, header = self.profile, self.table.header
        # A cycle time that is the same all the way down is the line's, not the tasks'.
        varied = [c for c in self._free("cycle_time") if len(set(profile.texts(c))) > 1]
        named = sorted(self._free("time") + varied) or self._free("cycle_time")
        filled = [column for column in named if profile.times_in(column)]
        unnamed = [c for c in self._free(None) if profile.is_numeric(c) or len(header) == 1]
        rivals = [column for column in unnamed if profile.times_in(column) > 0.3]
        if len(filled) == 1:
            weak = topic_of(header[filled[0]]) == "overhead" or profile.times_in(filled[0]) < 0.5
            if not (weak and any(map(profile.holds_times, rivals))):
                return filled[0]
        elif named and not filled and not rivals:
            return named[0]
        elif not named and len(rivals) == 1 and profile.holds_times(rivals[0]):
            if len(header) > 1 and not self.table.below[1:]:  # which may as well run across
                raise self._which_time(named, filled, unnamed)
            if len(header) > 1:
                label = self.table.label(rivals[0])
                self.found.doubts.append(f"{label} was taken for the times, as it holds numbers.")
            return rivals[0]
        raise self._which_time(named, filled, unnamed)

    def _which_time(self, named: list[int], filled: list[int], unnamed: list[int]) -> InputError:
        """Offer each column that has numbers."""
        table = self.table
        others = filter(self.profile.is_numeric, self._free(*dict.fromkeys(table.roles)))
        offered = sorted({*filled, *others})
        if not offered:
            return table.error(f"found no column of task times among {self._all()}")
        empty = [table.label(column) for column in named if column not in filled]
        cause = f"found no times in {listed(empty)}; " * bool(empty)
        cause += listed(map(table.label, offered), _MOST_GUESSED)
        cause += f" could {'each ' * bool(offered[1:])}be the task times; choose with --time-column"
        models = [
            c for c in sorted(filled + unnamed) if topic_of(table.header[c]) in (None, "model")
        ]
        if models[1:]:
            flags = " ".join(
                f"--model {argument_for(table.header, column, '=1')}" for column in models[:6]
            )
            cause += f"; or, for a mix of models, give each its demand: {flags}"
        return table.error(cause)

    def _check_nothing_passed_over(self) -> None:
        """Refuse to take a later column for the time, by no header word, over `2 7 3 4`."""
        time = min(self.found.times)
        for column in range(time if self.table.roles[time] not in TIMING else 0):
            unknown = column not in self.found.links and self.table.roles[column] in (None, *NAMING)
            if unknown and (cell := self.profile.several_numbers(column)):
                raise self.table.error(
                    f"{self.table.label(column)} holds {quoted(cell)}, several numbers parted "
                    "by spaces; put the same separator between all columns"
                )

    def _description(self) -> int | None:
        unnamed = self._free(None) if not self.table.certain or self.found.id is None else []
        worded = [c for c in self._free("task") + unnamed if not self.profile.holds_times(c)]
        return next((c for c in self._free("description") + worded if self.profile.texts(c)), None)

    def _free(self, *roles: str | None) -> list[int]:
        taken = self.found.roles()
        return [c for c in self.table.having(*roles) if c not in taken][:_MOST_GUESSED]

    def _only(self, columns: Sequence[int], what: str, option: str = "") -> int:
        if len(columns) == 1:
            return columns[0]
        advice = f"choose with {option}" if option else "keep one"
        candidates = listed(map(self.table.label, columns))
        raise self.table.error(f"{candidates} could each be the {what}; {advice}")

    def _no_header(self) -> InputError:
        first = self.table.below[0]
        cells = (f"{n}: {quoted(text_of(cell), 20)}" for n, cell in enumerate(first.cells, 1))
        return self.table.error(
            f"the table has no header (row {first.number} has {listed(cells)}); add one, or give "
            "--id-column, --time-column and --predecessors-column by number (the last may be none)"
        )

    def _all(self) -> str:
        columns = range(min(len(self.table.header), _MOST_GUESSED))
        used = [c for c in columns if self.table.header[c] or self.profile.texts(c)]
        return listed(map(self.table.label, used), _MOST_GUESSED)
