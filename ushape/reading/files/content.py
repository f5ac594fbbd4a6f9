"""The bytes of a file or of standard input, and their text."""

import sys
from pathlib import Path
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.sizes import MAX_ARCS, MAX_FILE_BYTES, MAX_TASKS
from ushape.basics.wording import printable
from ushape.reading.files.encodings import Decoded, decode

_MOST_LINES = MAX_ARCS + 5 * MAX_TASKS


class Content(NamedTuple):
    """A file's bytes, and what to call it in messages."""

    name: str
    data: bytes
    encoding: str | None = None  # if the user has said

    @classmethod
    def of(cls, path: str | Path) -> "Content":
        """Read a file, or standard input for `-`."""
        name = "standard input" if path == "-" else printable(path)
        try:
            if path == "-":
                data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
            else:
                with Path(path).open("rb") as file:
                    data = file.read(MAX_FILE_BYTES + 1)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"{name}: cannot be read: {cause}") from None
        if len(data) > MAX_FILE_BYTES:
            raise InputError(f"{name}: it is larger than {MAX_FILE_BYTES // 10**6} MB, the limit")
        return cls(name, data)

    @property
    def is_workbook(self) -> bool:
        """Whether it starts as xlsx, xlsm and ods files do, or as xls files do."""
        return self.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))

    def text(self) -> str:
        """Return the text, with plain line ends."""
        return self.decoded().text

    def decoded(self) -> Decoded:
        """Return the text, and a sentence on its encoding if that is a guess."""
        text, doubt = decode(self.name, self.data, self.encoding)
        return Decoded(self._checked(text), doubt)

    def _checked(self, text: str) -> str:
        """Return text with plain line ends, and without the marks at either end of a file."""
        text = text.lstrip("\ufeff").rstrip("\x1a\0\r\n").replace("\r\n", "\n").replace("\r", "\n")
        if not text.strip():
            raise InputError(f"{self.name}: the file is empty")
        if "\0" in text:
            line = text.count("\n", 0, text.index("\0")) + 1
            raise InputError(f"{self.name} line {line}: a NUL byte; this is not text or a workbook")
        if text.count("\n") > _MOST_LINES:
            raise InputError(
                f"{self.name}: it has more than {_MOST_LINES:,} lines; "
                f"the limits are {MAX_TASKS:,} tasks and {MAX_ARCS:,} arcs"
            )
        return text
