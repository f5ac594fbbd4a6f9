"""Writing workbooks in which text is always text."""

import io
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any

import xlsxwriter

HEADING: dict[str, object] = {"bold": True, "bottom": 1, "bg_color": "#f1f3f5"}


@contextmanager
def new_workbook(path: Path) -> Iterator[Any]:
    """Yield an XlsxWriter workbook, and write it to `path` at the end."""
    data = io.BytesIO()  # XlsxWriter would wrap the error of a full disk in one of its own
    with xlsxwriter.Workbook(data, {"in_memory": True}) as workbook:
        yield workbook
    path.write_bytes(data.getvalue())


def write_table(
    workbook: Any,
    name: str,
    header: Sequence[str],
    rows: Sequence[Sequence[object]],
    styles: Mapping[str, str] | None = None,
    wrap: bool = False,
) -> Any:
    """Add a sheet with a table, and return it. Columns of text stay text when typed into.

    `styles` has number formats by header. With `wrap`, long text takes several lines.
    """
    sheet = workbook.add_worksheet(name)
    text = {"num_format": "@", "align": "left", "valign": "top", "indent": 1, "text_wrap": wrap}
    for column, title in enumerate(header):
        cells = [row[column] for row in rows]
        words = [cell for cell in cells if isinstance(cell, str)]
        width = min(90 if wrap else 60, 4 + max(6, len(title), *map(len, words)))
        aligned = text if words else {"align": "right"}
        style = {"num_format": styles[title]} if styles and title in styles else {}
        sheet.set_column(column, column, width, workbook.add_format(aligned | style))
        write_text(sheet, 0, column, title, workbook.add_format(HEADING | aligned))
        for number, cell in enumerate(cells, 1):
            if isinstance(cell, int | float | Fraction):
                sheet.write_number(number, column, float(cell))
            elif cell:
                write_text(sheet, number, column, str(cell))
    sheet.freeze_panes(1, 0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    return sheet


def write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    """Write a user's text into a cell."""
    text = text.encode(errors="replace").decode()
    # XlsxWriter takes a string between <r> and </r> for markup of its own, and does not escape it.
    guard = " " if text.startswith("<r>") and text.endswith("</r>") else ""
    sheet.write_string(row, column, text + guard, style)
