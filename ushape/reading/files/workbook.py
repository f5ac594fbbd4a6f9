"""xlsx, xlsm, xls and ods files."""

import io
import pickle
import subprocess
import sys
import zipfile
import zlib
from collections import defaultdict
from typing import Any, NamedTuple
from xml.etree.ElementTree import ParseError

from ushape.basics.errors import InputError
from ushape.basics.sizes import MAX_CELLS, MAX_FILE_BYTES
from ushape.basics.wording import printable, quoted
from ushape.reading.files.content import Content
from ushape.reading.files.sheet import Cell, Formula, Merge, Sheet, rows_of
from ushape.reading.files.workbook_worker import UNCALCULATED
from ushape.reading.files.workbook_xml import Look, looks_of, with_flaws_as_text

# The worker finds its libraries where this process does.
_WORKER = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "from ushape.reading.files.workbook_worker import main; main()"
)
_PATIENCE = 60  # seconds

# What an encrypted xlsx file and an encrypted ods file hold, and what xlrd says of an xls file.
_LOCKED_XLSX = "EncryptedPackage".encode("utf-16-le")
_LOCKED_ODS = b"encryption-data"
_LOCKED_XLS = b"Workbook is encrypted"
# What calamine says of a sheet that it will not or cannot make room for.
_TOO_LARGE = (b"Cell limit exceeded", b"memory allocation of", b"capacity overflow")


class Page(NamedTuple):
    """A sheet of a workbook. One that is too large has no rows."""

    sheet: Sheet
    hidden: bool
    too_large: bool

    @property
    def label(self) -> str:
        """What to call it in a message."""
        return f"{'hidden ' if self.hidden else ''}sheet {quoted(self.sheet.name)}"


def read_workbook(content: Content) -> list[Page]:
    """Return all worksheets."""
    data, looks = content.data, defaultdict[str, Look](Look)
    if data.startswith(b"PK"):
        data, looks = _repacked(content)
    elif _LOCKED_XLSX in data:
        raise _locked(content)
    pages = []
    for name, hidden, grid, ranges, hidden_rows in _opened(content, data):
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


def _opened(content: Content, data: bytes) -> list[Any]:
    """Return what the worker makes of a workbook.

    calamine may end its process when a file claims more cells than there is memory for, so it
    runs in a process of its own.
    """
    command = [sys.executable, "-P", "-c", _WORKER, *map(str, sys.path)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_PATIENCE)
    except subprocess.TimeoutExpired:
        raise InputError(f"{content.name}: the workbook takes too long to open") from None
    except OSError as error:
        raise _unopened(content, f"its reader could not be started ({error.strerror})") from None
    if _LOCKED_XLS in done.stderr:
        raise _locked(content)
    if done.returncode and any(words in done.stderr for words in _TOO_LARGE):
        raise too_large(content.name)
    last_words = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
    if done.returncode == 1 and last_words:
        raise _unopened(content, last_words)
    if done.returncode < 0:
        raise _unopened(content, f"its reader was stopped by signal {-done.returncode}")
    if done.returncode or not done.stdout:
        raise _unopened(content, f"its reader ended with status {done.returncode} and no result")
    sheets: list[Any] = pickle.loads(done.stdout)
    if UNCALCULATED.encode() in done.stdout:
        for row in (row for _, _, grid, _, _ in sheets for row in grid or ()):
            row[:] = map(_as_formula, row)
    return sheets


def _unopened(content: Content, cause: str) -> InputError:
    return InputError(f"{content.name}: the workbook cannot be opened: {printable(cause)[:200]}")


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
