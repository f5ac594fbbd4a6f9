"""The attributes of a table's tasks: their times, and what the other columns hold."""

import re
from collections.abc import Callable, Sequence

from ushape.basics.errors import InputError
from ushape.basics.wording import printable
from ushape.model import rules
from ushape.model.study import PARTS, STUDY
from ushape.reading.draft import Draft
from ushape.reading.files.sheet import Formula, Row, flaw_of, id_of, text_of
from ushape.reading.plan import ReadingPlan
from ushape.reading.table.naming import DEVIATION
from ushape.reading.table.parts import Columns, Table
from ushape.reading.table.references import is_blank
from ushape.reading.table.times import Options, read_times
from ushape.reading.tasks.further import (
    Column,
    Values,
    kept,
    label_in,
    read_further,
    report_faults,
)
from ushape.reading.tasks.standard_times import Factors, read_shares, scaled, standard_times
from ushape.reading.words import unit_of

_OWN_ATTRIBUTES = ("time", "description", STUDY, PARTS, *rules.ATTRIBUTES)
_MOST_KEPT = 100  # columns
_MOST_BESIDE = 300  # cells that show the decimal mark
_RULES: dict[str, Callable[[str], object]] = {
    "fixed_stage": lambda text: rules.show_stages(rules.parse_stages(text)),
    "fixed_side": rules.parse_side,
    "max_parallel": rules.parse_cap,
}


class Cells:
    """The rows of the tasks, to be read column by column. A blank becomes None."""

    def __init__(
        self, draft: Draft, table: Table, columns: Columns, rows: list[Row], names: list[str]
    ) -> None:
        self._draft, self._table, self._columns = draft, table, columns
        self._rows, self._names = rows, names
        self.remark = ""  # on the unit of the times

    def values(self, plan: ReadingPlan) -> Values:
        """Return every attribute, and tell the draft the unit."""
        columns, factors = self._columns, self._factors(plan)
        cells = (row.at(column) for column in columns.times for row in self._rows)
        beside = list(dict.fromkeys(c for c in cells if isinstance(c, str)))[:_MOST_BESIDE]
        options = Options(plan.decimal, semicolons=self._table.sheet.separator == ";")
        values, options = self._times(factors, options, beside)
        further = {wanted: self._column(column) for wanted, column in columns.further.items()}
        named, unit = read_further(self._draft, self._names, further, options)
        self._draft.set_unit(unit)
        for wanted, column in further.items():
            if factors and (wanted.is_model or wanted.is_deviation):
                named[wanted.name] = scaled(named[wanted.name], column, factors)
        for wanted in plan.further:
            if wanted not in further:  # the deviation of the readings, in any letter case
                named[wanted.name] = values[DEVIATION]
        return self._kept(options._replace(unit=unit), factors) | values | self._words() | named

    def _column(self, column: int) -> Column:
        table, rows = self._table, self._rows
        header = table.header[column] or table.label(column)
        cells = [row.at(column) for row in rows]
        return Column(header, cells, lambda at: table.sheet.place_of(rows[at], column))

    def _factors(self, plan: ReadingPlan) -> list[Factors]:
        """Return the rating and allowance of each task, or nothing if the plan has neither."""
        given = {
            "rating": (plan.rating, self._columns.rating_column),
            "allowance": (plan.allowance, self._columns.allowance_column),
        }
        if set(given.values()) == {(None, None)} and not (plan.time_sum or plan.time_mean):
            return []
        shares = (
            read_shares(
                self._draft, self._names, noun, typed, None if c is None else self._column(c)
            )
            for noun, (typed, c) in given.items()
        )
        return list(map(Factors, *shares))

    def _times(
        self, factors: list[Factors], options: Options, beside: Sequence[str]
    ) -> tuple[Values, Options]:
        """Return the attributes of the time, and the options for the other columns of numbers."""
        columns, around = self._columns, options._replace(beside=beside)
        parts = columns.time_mean or columns.time_sum or columns.by_role().get("time", [])
        if not parts:
            return {}, around
        if factors:
            method = "mean" if columns.time_mean else "sum" if columns.time_sum else "time"
            values, unit = standard_times(
                self._draft, self._names, method, list(map(self._column, parts)), factors, around
            )
            return values, around._replace(unit=unit)
        time = self._column(parts[0])
        times, unit, self.remark = read_times(
            time.cells, options._replace(unit=unit_of(time.header))
        )
        for at, (name, value) in enumerate(zip(self._names, times, strict=True)):
            if isinstance(value, InputError) and name:
                self._draft.faults.add(time.place_of(at), f"task {printable(name)} {value}")
        return {"time": list(times)}, around._replace(unit=unit)

    def _words(self) -> Values:
        """Return the descriptions, the rules and the categories."""
        columns, values = self._columns, Values()
        if columns.description is not None:
            cells = self._column(columns.description).cells
            texts = (None if isinstance(cell, Formula) else text_of(cell) for cell in cells)
            values["description"] = [text or None for text in texts]
        for rule, column in columns.rules.items():
            values[rule] = [self._rule(rule, row, column) for row in self._rows]
        if columns.category is not None:
            categories = self._column(columns.category)
            labels = list(map(label_in, categories.cells))
            report_faults(self._draft, self._names, categories, labels)
            spelling = {str(label).casefold(): str(label) for label in reversed(labels)}
            values[PARTS] = [{spelling[str(c).casefold()]: 1} if c else None for c in labels]
        return values

    def _rule(self, rule: str, row: Row, column: int) -> object:
        if is_blank(cell := row.at(column)):
            return None
        with self._draft.faults.at(self._table.sheet.place_of(row, column)):
            if flaw := flaw_of(cell):
                raise InputError(f"{rule} is {flaw}")
            text = re.sub(r"^(\d+)\.0$", r"\1", id_of(cell))
            return _RULES[rule](text) if rule in _RULES else ";".join(rules.parse_labels(text))
        return None

    def _kept(self, options: Options, factors: list[Factors]) -> Values:
        """Return the columns without a role, as far as they have a header of their own."""
        header, roles, values = self._table.header[:_MOST_KEPT], self._columns.roles(), Values()
        for at, name in enumerate(header):
            is_free = roles.get(at, "category") == "category"
            if is_free and name not in ("", *_OWN_ATTRIBUTES) and header.count(name) == 1:
                found = kept(column := self._column(at), options)
                if factors and self._table.topic(at) in ("model", "deviation"):
                    found = scaled(found, column, factors)  # as `solve` may yet be told to use it
                values[name] = [None if value == "" else value for value in found]
        return values
