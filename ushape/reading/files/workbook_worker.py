"""A script: a workbook comes in on stdin, and its sheets go out, pickled. See `workbook.py`."""

import io
import pickle
import sys
from contextlib import suppress

_MOST_MEMORY = 2**30


def main(most_cells: int) -> None:
    """Write (name, hidden, cells) for each worksheet, with None for the cells of a vast one."""
    import python_calamine as calamine

    with suppress(ImportError, OSError, ValueError):  # not every system can limit memory
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    workbook = calamine.CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ == calamine.SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            fits = (last_row + 1) * (last_column + 1) <= most_cells
            cells = sheet.to_python(skip_empty_area=False) if fits else None
            sheets.append((about.name, about.visible != calamine.SheetVisibleEnum.Visible, cells))
    pickle.dump(sheets, sys.stdout.buffer)


if __name__ == "__main__":
    main(int(sys.argv[1]))
