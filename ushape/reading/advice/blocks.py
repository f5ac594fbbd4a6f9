"""The parts of a sheet that stand by themselves, any of which may be the table."""

from collections.abc import Iterator
from itertools import groupby
from statistics import median

from ushape.reading.area import Area
from ushape.reading.files.sheet import Row, Sheet
from ushape.reading.guess.header import has_time
from ushape.reading.words import role_of


def blocks(sheet: Sheet) -> Iterator[Area]:
    """Yield what empty columns set apart, and empty rows unless the table goes on under them."""
    for columns in _runs(_used(sheet.rows)):
        strip = sheet.within(Area(0, columns[0], None, columns[-1]))
        parts = _parts(strip.rows)
        for part in parts:
            used = _used(part)
            left, right = columns[0] + used[0], columns[0] + used[-1]
            area = Area(part[0].number - 1, left, part[-1].number - 1, right)
            # A title may have bridged the gap between two tables.
            yield from blocks(_only(sheet, area)) if _runs(used)[1:] else [area]


def _only(sheet: Sheet, area: Area) -> Sheet:
    rows = [Row(row.number, [""] * area.left + row.cells) for row in sheet.within(area).rows]
    return Sheet(sheet.file, rows)


def _parts(rows: list[Row]) -> list[list[Row]]:
    pieces: list[list[Row]] = []
    for row in rows:
        headed = not has_time(row) and sum(bool(role_of(cell)) for cell in row.cells) > 1
        if (
            not pieces
            or row.number > pieces[-1][-1].number + 1
            or (headed and has_time(pieces[-1][-1]))
        ):
            pieces.append([])
        pieces[-1].append(row)
    parts: list[list[Row]] = []
    for part in pieces:
        if parts and _goes_on(parts[-1], part):
            parts[-1] += part
        else:
            parts.append(part)
    return parts


def _goes_on(above: list[Row], part: list[Row]) -> bool:
    """Return whether the rows under an empty one are a further section of the same table."""
    headers = [row.cells for row in part[:2] if row.filled > 1 and not has_time(row)]
    usual = median(row.filled for row in above[-9:])
    as_full = any(has_time(row) and row.filled >= usual - 1 for row in part)
    as_full = as_full and _used(part)[0] <= _used(above[-1:])[0]
    only_a_title = len(above) == 1 == above[0].filled
    return as_full and not only_a_title and all(cells == above[0].cells for cells in headers)


def _used(rows: list[Row]) -> list[int]:
    return sorted({column for row in rows for column, cell in enumerate(row.cells) if cell != ""})


def _runs(numbers: list[int]) -> list[list[int]]:
    runs = groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    return [[number for _, number in run] for _, run in runs]
