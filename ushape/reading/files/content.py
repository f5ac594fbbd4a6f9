"""The bytes of a file or of standard input, and their text."""

import codecs
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.sizes import MAX_ARCS, MAX_FILE_BYTES, MAX_TASKS
from ushape.basics.wording import printable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = (
    *("cp1252", "cp1254", "cp1250", "gb18030", "cp932", "cp949", "cp950", "euc_jp"),
    *("cp1251", "cp1253", "cp850", "mac_roman"),
)
_MOST_LINES = MAX_ARCS + 5 * MAX_TASKS
_SAMPLE = 20_000


class Content(NamedTuple):
    """A file's bytes, and what to call it in messages."""

    name: str
    data: bytes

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

    def unicode(self) -> str | None:
        """Return the text if it is in a Unicode encoding."""
        encoding = next((name for mark, name in _MARKS if self.data.startswith(mark)), None)
        try:
            return self._checked(self.data.decode(encoding or _unmarked(self.data)))
        except UnicodeDecodeError as error:
            if encoding in (None, "utf-8"):
                return None
            place = f"{self.name} byte {error.start + 1:,}"
            raise InputError(f"{place}: not valid {encoding}; the file is damaged") from None

    def text(self) -> str:
        """Return the text, for formats in which only ASCII counts."""
        text = self.unicode()
        return self._decoded("latin-1") if text is None else text

    def legacy_text(self, score: Callable[[str], int]) -> tuple[str, str]:
        """Return the text and its code page: one that scores best, and then the likeliest."""
        import charset_normalizer

        sample, scores = self.data[:_SAMPLE], {}
        for page in _CODE_PAGES:
            try:
                scores[page] = score(codecs.getincrementaldecoder(page)().decode(sample))
            except UnicodeDecodeError:
                continue
        pages = [page for page in scores if scores[page] == max(scores.values())]
        # Statistics need more text than a table has. Lone accents in ASCII words are Western.
        if not (pages[0] == "cp1252" and not re.search(rb"[\x80-\xff]{3}", self.data)):
            likeliest = charset_normalizer.from_bytes(self.data, cp_isolation=pages).best()
            pages[0] = likeliest.encoding if likeliest else pages[0]
        return self._decoded(pages[0]), pages[0]

    def _decoded(self, encoding: str) -> str:
        return self._checked(self.data.removeprefix(codecs.BOM_UTF8).decode(encoding, "replace"))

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


def _unmarked(data: bytes) -> str:
    """Digits and separators in UTF-16 have a zero for every other byte."""
    even, odd = data[:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if max(even, odd) * 8 > len(data[:_SAMPLE]) and min(even, odd) * 4 < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"
