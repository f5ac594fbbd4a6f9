"""For each role, the column that its header or its cells speak for."""

import re

from ushape.reading.faults import IN_ORDER, NO_IDS, NO_LINKS, NoTimeError
from ushape.reading.files.sheet import Cell, Formula, id_of
from ushape.reading.guess.profile import Profile
from ushape.reading.table.naming import one_of, ways_to_choose
from ushape.reading.table.parts import Columns, Table
from ushape.reading.table.references import is_code, is_none
from ushape.reading.words import NAMING, TIMING, end_of, is_word, plain

_MOST_GUESSED = 30  # columns whose content is looked at


class Candidates:
    """The columns that have no role in `found` yet. Each guess by content adds a doubt to it."""

    def __init__(self, table: Table, found: Columns) -> None:
        self.table, self.profile, self._found = table, Profile(table), found

    def links(self, role: str) -> list[int]:
        """Return the column with a role, or all of `Predecessor 1`, `Predecessor 2`, ..."""
        columns = self._free(role)
        if columns[1:]:
            columns = [column for column in columns if self.profile.texts(column)] or columns[:1]
        names = [plain(self.table.header[column]) for column in columns]
        stems = {re.sub(r" ?\d+$", "", name) for name in names}
        if len(stems) <= 1 and len(set(names)) == len(names):
            return columns
        return [one_of(self.table, columns, role, role)]

    def links_by_content(self, id_column: int | None) -> list[int]:
        """Return the column without a known header whose cells list earlier tasks, if one does."""
        names = self._free(*NAMING, None) if id_column is None else [id_column]
        # Beside the tasks, From and To say where a part is carried.
        places = [c for c in names[1:] if end_of(self.table.header[c]) and not self.table.roles[c]]
        names = [c for c in names if self.profile.is_unique(c) and c not in places]
        by_row = id_column is None and not any(map(self.profile.is_coded, names[:1]))
        verdicts = {
            column: verdict
            for ids in ([None, *reversed(names)] if by_row else reversed(names))
            for column in self._free(None, "description")
            if column != ids and self.table.topic(column) in (None, "figure")
            if (verdict := self.profile.reference(column, ids))
        }
        if not verdicts:
            return []
        columns = [c for c in sorted(verdicts) if verdicts[c] != "perhaps"] or sorted(verdicts)
        column = one_of(self.table, columns, "predecessors", "predecessors", NO_LINKS)
        label = self.table.label(column)
        if verdicts[column] != "earlier" or not any(self.table.header):
            roles = ("predecessors", "successors")
            ways = [way for r in roles for way in ways_to_choose(self.table, [column], r, r)]
            cause = f"{label} could name tasks, but are they predecessors?"
            raise self.table.error(cause, [*ways, NO_LINKS, IN_ORDER])
        self._found.doubts.append(f"{label} was taken for the predecessors, as it lists tasks.")
        return [column]

    def id(self, references: list[Cell], has_times: bool) -> int | None:
        """Return the column that the references point to; among equals, the best named."""
        profile = self.profile
        named = [column for role in NAMING for column in self._free(role)]
        if named and any(isinstance(cell, Formula) for cell in profile.cells(named[0])[:-1]):
            return named[0]  # to have it reported
        guessed = list(filter(profile.is_unique, self._free(None)))
        texts = [column for column in guessed if not profile.is_numeric(column)]
        by_row = bool(references) and self._count_rows(references, named + texts)
        others = [c for c in self._free("other") if not (by_row and self.table.topic(c))]
        others = list(filter(profile.is_index if by_row else profile.is_unique, others))
        for group in (named, guessed + others) if references else ():
            shares = {column: profile.share(references, column) for column in group}
            if (most := max(shares.values(), default=0)) >= 0.5:
                best = [column for column in group if shares[column] == most]
                distinct = {tuple(map(id_of, profile.cells(c))): c for c in reversed(best)}
                return one_of(self.table, sorted(distinct.values()), "task ids", "id")
        if by_row:
            return None
        return self._id_by_look(named, guessed, has_times)

    def _id_by_look(self, named: list[int], guessed: list[int], has_times: bool) -> int | None:
        """Return the ids, where no reference points to them."""
        profile = self.profile
        counting = list(filter(profile.is_index, guessed))
        if named:
            best_named = next(filter(profile.is_unique, named), named[0])
            repeats = len(set(profile.texts(best_named))) < len(profile.texts(best_named))
            # In a bulletin, one name may stand for several operations.
            by_count = counting and repeats and not profile.is_coded(best_named)
            return counting[0] if by_count else best_named
        texts = [column for column in guessed if not profile.is_numeric(column)]
        if len(guessed) == 1 and not (texts or has_times or self._free(*TIMING)):
            return None  # that is the time
        others = filter(profile.could_be_ids, self._free("other"))
        words = [column for column in others if not profile.is_numeric(column)]
        found = counting or texts or words or list(filter(profile.could_be_ids, guessed))
        return one_of(self.table, found, "task ids", "id", NO_IDS) if found else None

    def _count_rows(self, references: list[Cell], names: list[int]) -> bool:
        """Return whether references are to rows: small numbers, with no others to mean."""
        for column in filter(self.profile.is_coded, names):
            codes = filter(is_code, self.profile.texts(column))
            numbers = [int(number) for code in codes for number in re.findall(r"\d{1,9}", code)]
            if numbers != list(range(1, len(numbers) + 1)):
                return False
        return self.profile.share(references, None) > 0.5

    def time(self) -> int:
        """Return the one column with a word for time, else the one that holds numbers."""
        table, profile, header = self.table, self.profile, self.table.header
        # A cycle time that is the same all the way down is the line's, not the tasks'.
        varied = [c for c in self._free("cycle_time") if len(set(profile.texts(c))) > 1]
        named = sorted(self._free("time") + varied) or self._free("cycle_time")
        filled = [column for column in named if profile.times_in(column)]
        filled = [c for c in filled if self.table.topic(c) != "machine time"] or filled
        unnamed = [c for c in self._free(None) if profile.is_numeric(c) or len(header) == 1]
        rivals = [column for column in unnamed if profile.times_in(column) > 0.3]
        if len(rivals) == 1 and not named:  # another column may have the times of the other rows
            rivals += [c for c in unnamed if profile.are_apart(c, rivals[0])]
        if len(filled) == 1:
            if not any(self._could_replace(filled[0], rival) for rival in rivals):
                return filled[0]
        elif named and not filled and not rivals:
            return named[0]
        elif not named and len(rivals) == 1 and profile.holds_times(rivals[0]):
            if len(header) == 1:
                return rivals[0]
            if self.table.below[1:]:  # a single row may as well be the times of tasks across
                label = self.table.label(rivals[0])
                self._found.doubts.append(f"{label} was taken for the times, as it holds numbers.")
                return rivals[0]
        numeric = filter(profile.is_numeric, self._free(*dict.fromkeys(table.roles)))
        others = (c for c in numeric if table.topic(c) not in ("rating", "allowance"))
        if not (offered := sorted({*filled, *others})):
            raise table.error(f"found no column of task times among {table.labels()}")
        cause = f"{table.labels(offered)} could {'each ' if offered[1:] else ''}be the task times"
        if named and not filled:
            cause = f"found no times in {table.labels(named)}; {cause}"
        raise NoTimeError(str(table.error(cause)), offered)

    def _could_replace(self, named: int, rival: int) -> bool:
        """Return whether a column that is called a time is so odd that a rival may be meant."""
        profile, header = self.profile, self.table.header
        constant = len(set(profile.texts(named))) == 1 < len(set(profile.texts(rival)))
        no_task_times = self.table.roles[named] == "cycle_time" or is_none(profile.texts(named)[0])
        short = max(len(header[named]), len(header[rival])) <= 3  # S beside M, or Min beside Max
        return profile.holds_times(rival) and (
            self.table.topic(named) in ("overhead", "machine time")
            or profile.times_in(named) < 0.5
            or (constant and no_task_times)
            or (short and not is_word("in_minutes", header[named]))
        )

    def description(self, unnamed: bool) -> int | None:
        """Return a column of words about the tasks; if `unnamed`, also one of unknown header."""
        others = self._free("task") + (self._free(None) if unnamed else [])
        worded = [column for column in others if not self.profile.holds_times(column)]
        return next((c for c in self._free("description") + worded if self.profile.texts(c)), None)

    def _free(self, *roles: str | None) -> list[int]:
        taken = self._found.roles()
        return [c for c in self.table.having(*roles) if c not in taken][:_MOST_GUESSED]
