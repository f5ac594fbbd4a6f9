"""A process of its own: a workbook comes in on stdin, and its sheets go out, pickled."""

import io
import pickle
import sys
from contextlib import suppress
from typing import Any

from ushape.basics.sizes import MAX_CELLS

UNCALCULATED = "\ue000="  # starts the text that stands in for a formula without a result

_MOST_MEMORY = 2**30


def main() -> None:
    """Write (name, hidden, cells, merges, hidden rows) for each worksheet.

    A vast one has None for its cells. Rows and columns count from 0.
    """
    import python_calamine as calamine

    with suppress(ImportError, OSError, ValueError):  # not every system can limit memory
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    data = sys.stdin.buffer.read()
    old = None if data.startswith(b"PK") else _open_xls(data)
    workbook = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ == calamine.SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            fits = (last_row + 1) * (last_column + 1) <= MAX_CELLS
            cells = sheet.to_python(skip_empty_area=False) if fits else None
            hidden_rows = _complete_xls(old, about.name, cells) if old and cells else []
            hidden = about.visible != calamine.SheetVisibleEnum.Visible
            sheets.append((about.name, hidden, cells, sheet.merged_cell_ranges or [], hidden_rows))
    pickle.dump(sheets, sys.stdout.buffer)


def _open_xls(data: bytes) -> Any:
    """Open an .xls file with xlrd, which sees what calamine drops but opens fewer files."""
    import xlrd

    try:
        return xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except Exception as error:
        if "encrypted" in str(error):
            raise
        return None


def _complete_xls(book: Any, name: str, cells: list[list[Any]]) -> list[int]:
    """Put errors and uncalculated formulas into `cells`, and return the hidden rows."""
    import xlrd

    sheet = book.sheet_by_name(name)
    # The format cannot say "not calculated". xlwt, which signs no name, stores empty text instead.
    uncalculated = book.user_name in ("", "None")
    for number, row in enumerate(cells[: sheet.nrows]):
        for column, cell in enumerate(sheet.row(number)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                text = xlrd.error_text_from_code.get(cell.value, "#VALUE!")
            elif uncalculated and cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
                text = UNCALCULATED
            else:
                continue
            row.extend([""] * (column + 1 - len(row)))
            row[column] = text
    return [number for number, info in sheet.rowinfo_map.items() if info.hidden]
