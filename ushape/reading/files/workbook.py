"""xlsx, xlsm, xls and ods files."""

import io
import pickle
import re
import subprocess
import sys
import zipfile
import zlib
from pathlib import Path
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.sizes import MAX_CELLS, MAX_FILE_BYTES
from ushape.basics.wording import printable
from ushape.reading.files.content import Content
from ushape.reading.files.sheet import Sheet, rows_of

_WORKER = Path(__file__).with_name("workbook_worker.py")
_PATIENCE = 60  # seconds

# calamine hands over an error such as #REF! as an empty cell, which would mean "no predecessor".
_ERROR_CELLS = (
    (re.compile(rb'(<(?:\w+:)?c\s[^<>]*?\bt=)"e"'), rb'\1"str"'),
    (re.compile(rb'office:string-value=""(?= calcext:value-type="error")'), rb""),
)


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
    data = _repacked(content) if content.data.startswith(b"PK") else content.data
    command = [sys.executable, "-P", str(_WORKER), str(MAX_CELLS)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_PATIENCE)
    except subprocess.TimeoutExpired:
        raise InputError(f"{content.name}: the workbook takes too long to open") from None
    if done.returncode == 1 and b"Cell limit exceeded" not in done.stderr:
        cause = printable(done.stderr.decode(errors="replace").strip().rpartition("\n")[2])
        raise InputError(f"{content.name}: the workbook cannot be opened: {cause[:200]}")
    if done.returncode:
        raise too_large(content.name)
    return [
        Page(Sheet(content.name, rows_of(grid or []), name), hidden, grid is None)
        for name, hidden, grid in pickle.loads(done.stdout)
    ]


def too_large(place: str) -> InputError:
    """Return the error for a sheet beyond the limit."""
    return InputError(
        f"{place}: a sheet is too large: it spans more than {MAX_CELLS:,} cells, the limit; "
        "look for a stray cell far from the table"
    )


def _repacked(content: Content) -> bytes:
    """Return the archive unpacked within the size limit, with its error cells made text."""
    packed = io.BytesIO()
    try:
        with (
            zipfile.ZipFile(io.BytesIO(content.data)) as source,
            zipfile.ZipFile(packed, "w") as target,
        ):
            if sum(member.file_size for member in source.infolist()) > MAX_FILE_BYTES:
                limit = f"{MAX_FILE_BYTES // 10**6} MB, the limit"
                raise InputError(f"{content.name}: the workbook unpacks to more than {limit}")
            for name in dict.fromkeys(source.namelist()):
                with source.open(name) as member:  # which stops at the size that was declared
                    data = member.read(MAX_FILE_BYTES)
                for pattern, replacement in _ERROR_CELLS:
                    data = pattern.sub(replacement, data)
                target.writestr(name, data)
    except InputError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        OSError,
        RuntimeError,
        ValueError,
        IndexError,
    ) as error:
        raise InputError(f"{content.name}: the workbook is damaged: {printable(error)}") from None
    return packed.getvalue()
