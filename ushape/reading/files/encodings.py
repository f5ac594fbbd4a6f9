"""From bytes to text: by the file's mark, else by the user's word, else by a guess that says so."""

import codecs
import re
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.wording import counted, quoted
from ushape.reading.words import role_of

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_LATIN_PAGES = ("cp1252", "cp1254", "cp1250")
_OTHER_PAGES = (
    *("gb18030", "cp932", "cp949", "big5hkscs", "euc_jis_2004"),
    *("cp1251", "cp1253", "cp1255", "cp1256", "cp874"),
)
_RARE_PAGES = ("cp850", "mac_roman")  # which fit any bytes, and so need header words for them
_HIGH = re.compile(rb"[\x80-\xff]")
_STRAY = re.compile("[\udc80-\udcff]")
_SAMPLE = 20_000


class Decoded(NamedTuple):
    """Text, and a sentence for the user if its encoding is a guess."""

    text: str
    doubt: str = ""


def decode(file: str, data: bytes, encoding: str | None) -> Decoded:
    """Return the text of a file. `encoding` is the user's word, which a mark overrules."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding and not marked:
        return Decoded(_as_told(file, data, encoding))
    encoding = marked or _unmarked(data)
    try:
        return Decoded(data.decode(encoding))
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            place = f"{file} byte {error.start + 1:,}"
            raise InputError(f"{place}: not valid {encoding}; the file is damaged") from None
    return _mended(data, certain=bool(marked)) or _guessed(data)


def _as_told(file: str, data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{file} line {line}: the text is not {quoted(encoding)}; try another --encoding"
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"{file}: --encoding {quoted(encoding)} is not known; try one such as cp1252 or gbk"
        ) from None


def _unmarked(data: bytes) -> str:
    """Digits and separators in UTF-16 have a zero for every other byte."""
    even, odd = data[:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if max(even, odd) * 8 > len(data[:_SAMPLE]) and min(even, odd) * 4 < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _mended(data: bytes, certain: bool) -> Decoded | None:
    """Read UTF-8 into which a few bytes have strayed. Others are seldom valid by chance."""
    text = data.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(text))
    sound = len(text) - len(text.encode("ascii", "ignore")) - strays
    if not certain and sound <= 3 * (strays - 1):
        return None
    line = _STRAY.split(text, 1)[0].count("\n") + 1
    return Decoded(
        _STRAY.sub(lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace"), text),
        f"The text was read as UTF-8 with {counted(strays, 'stray byte')}, from line {line} on, "
        "taken as cp1252; if letters look wrong, give --encoding.",
    )


def _guessed(data: bytes) -> Decoded:
    """Of the code pages that show the most header words, take the likeliest."""
    import chardet

    scores = {}
    for page in _LATIN_PAGES + _OTHER_PAGES + _RARE_PAGES:
        with suppress(UnicodeDecodeError):
            scores[page] = _header_words(data.decode(page))
    pages = [page for page in scores if scores[page] == max(scores.values())]
    # The cells that are all ASCII say nothing, and would drown the others.
    cells = (cell for cell in re.split(rb'[,;"\t\r\n]', data) if not cell.isascii())
    telling = b" ".join(islice(cells, 200))
    pages = [page for page in pages if _is_plausible(telling, page)] or pages
    page = pages[0]
    if (
        len(_HIGH.findall(telling)) > 1 or page != "cp1252"
    ):  # a single accent among ASCII letters is Western
        guess = chardet.detect(
            telling, compat_names=False, include_encodings=pages, no_match_encoding=page
        )
        text = data.decode(guess["encoding"] or page, "replace")
        page = next((page for page in pages if data.decode(page) == text), page)
    return Decoded(
        data.decode(page),
        f"The text is not UTF-8 and was read as {page}; if letters look wrong, give --encoding.",
    )


def _is_plausible(words: bytes, page: str) -> bool:
    """Rule out the code pages that take nearly any bytes, unless these look their part."""
    if page in _LATIN_PAGES:
        return len(_HIGH.findall(words)) <= max(3, 1.5 * len(re.findall(rb"[A-Za-z]", words)))
    if page == "cp949":  # everyday Korean needs neither its extension nor Chinese characters
        return not re.search("[\u4e00-\ufffd](?<![가-힣])", words.decode("euc_kr", "replace"))
    if page == "cp874":  # Thai letters seldom pair up throughout, as the bytes of Chinese do
        return "\ufffd" in words.decode("gb2312", "replace")
    return page not in _RARE_PAGES


def _header_words(text: str) -> int:
    lines = (re.split(r'[,;:|"\t，；]', line) for line in text[:2_000].splitlines())
    return max((len(set(map(role_of, line)) - {None}) for line in lines), default=0)
