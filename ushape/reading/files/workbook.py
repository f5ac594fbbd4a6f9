"""xlsx, xlsm, xls and ods files."""

import io
import pickle
import subprocess
import sys
import zipfile
import zlib
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import ParseError

from ushape.basics.errors import InputError
from ushape.basics.sizes import MAX_CELLS, MAX_FILE_BYTES
from ushape.basics.wording import printable
from ushape.reading.files.content import Content
from ushape.reading.files.sheet import Cell, Formula, Merge, Sheet, rows_of
from ushape.reading.files.workbook_worker import UNCALCULATED
from ushape.reading.files.workbook_xml import Look, looks_of, with_flaws_as_text

_WORKER = Path(__file__).with_name("workbook_worker.py")
_PATIENCE = 60  # seconds

# What an encrypted xlsx file and an encrypted ods file hold, and what xlrd says of an xls file.
_LOCKED_XLSX = "EncryptedPackage".encode("utf-16-le")
_LOCKED_ODS = b"encryption-data"
_LOCKED_XLS = b"Workbook is encrypted"


class Page(NamedTuple):
    """A sheet of a workbook. One that is too large has no rows."""

    sheet: Sheet
    hidden: bool
    too_large: bool


def read_workbook(content: Content) -> list[Page]:
    """Return all worksheets.

    calamine may end its process when a file claims more cells than there is memory for, so it
    runs in a process of its own.
    """
    data, looks = content.data, defaultdict[str, Look](Look)
    if data.startswith(b"PK"):
        data, looks = _repacked(content)
    elif _LOCKED_XLSX in data:
        raise _locked(content)
    command = [sys.executable, "-P", str(_WORKER), str(MAX_CELLS)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_PATIENCE)
    except subprocess.TimeoutExpired:
        raise InputError(f"{content.name}: the workbook takes too long to open") from None
    if _LOCKED_XLS in done.stderr:
        raise _locked(content)
    if done.returncode == 1 and b"Cell limit exceeded" not in done.stderr:
        cause = printable(done.stderr.decode(errors="replace").strip().rpartition("\n")[2])
        raise InputError(f"{content.name}: the workbook cannot be opened: {cause[:200]}")
    if done.returncode:
        raise too_large(content.name)
    pages, has_formulas = [], UNCALCULATED.encode() in done.stdout
    for name, hidden, grid, ranges, hidden_rows in pickle.loads(done.stdout):
        if has_formulas:
            grid = grid and [list(map(_as_formula, row)) for row in grid]
        merges = (
            Merge(range(top + 1, bottom + 2), range(left, right + 1))
            for (top, left), (bottom, right) in ranges
        )
        sheet = Sheet(
            content.name,
            rows_of(grid or []),
            name,
            merges=(*merges, *looks[name].merges),
            hidden_rows=frozenset(looks[name].hidden_rows | {row + 1 for row in hidden_rows}),
        )
        pages.append(Page(sheet, hidden, grid is None))
    return pages


def too_large(place: str) -> InputError:
    """Return the error for a sheet beyond the limit."""
    return InputError(
        f"{place}: a sheet is too large: it spans more than {MAX_CELLS:,} cells, the limit; "
        "look for a stray cell far from the table"
    )


def _locked(content: Content) -> InputError:
    return InputError(
        f"{content.name}: the workbook is protected by a password; save a copy without one"
    )


def _as_formula(cell: Cell) -> Cell:
    marked = isinstance(cell, str) and cell.startswith(UNCALCULATED)
    return Formula(str(cell).removeprefix(UNCALCULATED)) if marked else cell


def _repacked(content: Content) -> tuple[bytes, defaultdict[str, Look]]:
    """Return the archive unpacked within the size limit and fit for calamine, and its looks."""
    packed = io.BytesIO()
    try:
        with (
            zipfile.ZipFile(io.BytesIO(content.data)) as source,
            zipfile.ZipFile(packed, "w") as target,
        ):
            if sum(member.file_size for member in source.infolist()) > MAX_FILE_BYTES:
                limit = f"{MAX_FILE_BYTES // 10**6} MB, the limit"
                raise InputError(f"{content.name}: the workbook unpacks to more than {limit}")
            parts = {}
            for name in dict.fromkeys(source.namelist()):
                with source.open(name) as member:  # which stops at the size that was declared
                    parts[name] = member.read(MAX_FILE_BYTES)
            if _LOCKED_ODS in parts.get("META-INF/manifest.xml", b""):
                raise _locked(content)
            for name, data in with_flaws_as_text(parts):
                target.writestr(name, data)
            looks = looks_of(parts)
    except InputError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        OSError,
        RuntimeError,
        ValueError,
        LookupError,
        ParseError,
    ) as error:
        raise InputError(f"{content.name}: the workbook is damaged: {printable(error)}") from None
    return packed.getvalue(), looks
