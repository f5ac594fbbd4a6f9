"""A sheet with a row for each stage, built column by column from formulas.

The formulas restate `Holding` for the spreadsheet. The values that are stored beside them, for
viewers that do not calculate, come from `Holding` itself, and a test holds the two together.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from xlsxwriter.utility import xl_cell_to_rowcol, xl_col_to_name

from ushape.results.figures import Times
from ushape.results.usage import Usage
from ushape.writing.tables.xlsx import HEADING, write_text

ROW = "{row}"  # in a formula, the row of the stage at hand
STAGE = f"$A{ROW}"
FIGURE, WHOLE, PERCENT, WORDS = "0.00", "0", "0.00%", "General"
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#f0e442")
ALERT, GREY = "#d55e00", "#8c959f"

_Value = Fraction | float | str


class LiveSheet:
    """Column A numbers the stages."""

    def __init__(self, workbook: Any, name: str, stages: Sequence[Usage]) -> None:
        self.name, self.stages, self._workbook = name, stages, workbook
        self.timed = Times.of(stages[0].problem.network).heading
        self.sheet, self._columns = workbook.add_worksheet(name), 0
        self.sheet.freeze_panes(1, 1)
        self.sheet.set_row(0, 32)
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)
        numbers = iter(range(1, len(stages) + 1))
        self.add("Stage", None, lambda _: next(numbers), WHOLE)

    def add(
        self, title: str, formula: str | None, value: Callable[[Usage], _Value], style: str = FIGURE
    ) -> str:
        """Add a column, of constants if there is no formula. Return its cell, for formulas."""
        column, self._columns = self._columns, self._columns + 1
        align = {"align": "left", "indent": 1} if style == WORDS else {"align": "right"}
        heading = self._workbook.add_format(HEADING | align | {"text_wrap": True})
        figure = self._workbook.add_format(align | {"num_format": style})
        values = [v if isinstance(v, str) else float(v) for v in map(value, self.stages)]
        words = [len(text) + 4 for text in values if isinstance(text, str)]
        self.sheet.set_column(column, column, min(60, max(12, len(title) / 2 + 5, *words)))
        write_text(self.sheet, 0, column, title, heading)
        self._write(column, formula, values, figure)
        return f"{self.name}!${xl_col_to_name(column)}{ROW}"

    def restate(self, cell: str, formula: str, values: Sequence[float], style: str) -> None:
        """Give a column of figures another formula, which may use the columns added since."""
        _, column = xl_cell_to_rowcol(cell.partition("!")[2].replace(ROW, "1"))
        figure = self._workbook.add_format({"align": "right", "num_format": style})
        self._write(column, formula, values, figure)

    def _write(
        self, column: int, formula: str | None, values: Sequence[float | str], figure: Any
    ) -> None:
        for row, stored in enumerate(values, 1):
            if formula is None:
                self.sheet.write_number(row, column, stored, figure)
            else:
                text = formula.replace(f"{self.name}!", "").replace(ROW, str(row + 1))
                self.sheet.write_formula(row, column, f"={text}", figure, stored)

    def flag(self, cell: str, condition: str) -> None:
        """Show a column's cell in red where a condition holds."""
        red = self._workbook.add_format({"font_color": "#9c0006", "bg_color": "#ffc7ce"})
        criteria = condition.replace(f"{self.name}!", "").replace(ROW, "2")
        rule = {"type": "formula", "criteria": f"={criteria}", "format": red}
        self.sheet.conditional_format(self._span(cell).partition("!")[2], rule)

    def chart(
        self, title: str, scale: str, bars: dict[str, str], lines: dict[str, str], stacked: bool
    ) -> None:
        """Add a chart below the table. `bars` and `lines` give the colour of each column in it."""

        def series(cell: str) -> dict[str, object]:
            stages = self._span(f"{self.name}!{STAGE}")
            return {"name": heading_of(cell), "categories": stages, "values": self._span(cell)}

        chart = self._workbook.add_chart(
            {"type": "column"} | ({"subtype": "stacked"} if stacked else {})
        )
        for cell, colour in bars.items():
            chart.add_series(
                series(cell) | {"fill": {"color": colour}, "gap": 30 if stacked else 90}
            )
        limits = self._workbook.add_chart({"type": "line"})
        for cell, colour in lines.items():
            dashed = {"color": colour, "dash_type": "dash", "width": 1.5}
            limits.add_series(series(cell) | {"line": dashed})
        chart.combine(limits)
        chart.set_title({"name": title})
        chart.set_x_axis({"name": "Stage"})
        chart.set_y_axis({"name": scale, "min": 0, "num_format": "General"})
        chart.set_legend({"position": "bottom"})
        chart.set_size({"width": 760, "height": 400})
        below = len(self.stages) <= 20
        self.sheet.insert_chart(
            *((len(self.stages) + 2, 1) if below else (1, self._columns + 1)), chart
        )

    def _span(self, cell: str) -> str:
        last = cell.partition("!")[2].replace(ROW, f"${len(self.stages) + 1}")
        return f"{cell.replace(ROW, '$2')}:{last}"


def heading_of(cell: str) -> str:
    """Return the heading above a cell."""
    return cell.replace(ROW, "$1")


def across(cells: Sequence[str]) -> str:
    """Return the range of neighbouring cells."""
    return f"{cells[0]}:{cells[-1].partition('!')[2]}"


def length(text: str) -> int:
    """Return the length of a text as a spreadsheet counts it."""
    return len(text.encode("utf-16-le", "replace")) // 2
