"""Writing workbooks in which text is always text."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any

import xlsxwriter


@contextmanager
def new_workbook(path: Path) -> Iterator[Any]:
    """Yield an XlsxWriter workbook, and write it to `path` at the end."""
    data = io.BytesIO()  # XlsxWriter would wrap the error of a full disk in one of its own
    with xlsxwriter.Workbook(data, {"in_memory": True}) as workbook:
        yield workbook
    path.write_bytes(data.getvalue())


def write_table(
    workbook: Any, name: str, header: Sequence[str], rows: Sequence[Sequence[object]]
) -> Any:
    """Add a sheet with a table, and return it. Columns of text stay text when typed into."""
    sheet = workbook.add_worksheet(name)
    heading = {"bold": True, "bottom": 1, "bg_color": "#f1f3f5"}
    text = {"num_format": "@", "align": "left", "indent": 1}
    for column, title in enumerate(header):
        cells = [row[column] for row in rows]
        words = [cell for cell in cells if isinstance(cell, str)]
        width = min(60, 4 + max(6, len(title), *map(len, words)))
        sheet.set_column(column, column, width, workbook.add_format(text) if words else None)
        aligned = text if words else {"align": "right"}
        sheet.write_string(0, column, title, workbook.add_format(heading | aligned))
        for number, cell in enumerate(cells, 1):
            if isinstance(cell, int | float | Fraction):
                sheet.write_number(number, column, float(cell))
            elif cell:
                _write_text(sheet, number, column, str(cell).encode(errors="replace").decode())
    sheet.freeze_panes(1, 0)
    return sheet


def _write_text(sheet: Any, row: int, column: int, text: str) -> None:
    # XlsxWriter takes a string between <r> and </r> for markup of its own, and does not escape it.
    sheet.write_string(row, column, text + " " * (text.startswith("<r>") and text.endswith("</r>")))
