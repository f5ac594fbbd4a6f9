"""What the words of a table mean. The words themselves are in `words.toml`."""

import re
import unicodedata
from fractions import Fraction
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from ushape.model.rules import ATTRIBUTES

_LONGEST_HEADER = 80
_BRACKETS = re.compile(r"[(\[（【]([^()\[\]（）【】]*)[)\]）】]")


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Return text as lower-case words without accents.

    >>> plain("İşlem_Süresi"), plain("durationSec")
    ('islem suresi', 'duration sec')
    """
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
    )
    parted = re.sub(r"(?<=[a-z])(?=[A-Z0-9])", " ", unicodedata.normalize("NFC", letters))
    return " ".join(re.findall(r"[^\W_]+|[#*]", parted.casefold().replace("ı", "i")))


def role_of(header: object) -> str | None:
    """Return what a header says that its column holds: a role of `words.toml`, or a rule."""
    if not isinstance(header, str) or len(header) > _LONGEST_HEADER or not header:
        return None
    # What stands in brackets is a unit or a remark, unless there is nothing else to go by.
    return _role(_BRACKETS.sub(" ", header)) or _role(header)


def is_word(kind: str, text: object) -> bool:
    """Return whether a whole cell is a word for `none`, `total`, `from`, `to` or `and`."""
    return isinstance(text, str) and len(text) < _LONGEST_HEADER and plain(text) in _cells(kind)


def seconds_in(unit: str) -> Fraction | None:
    """Return how long a unit of time lasts, if it is one."""
    return _units().get(plain(unit))


def unit_of(header: str) -> Fraction | None:
    """Return the unit that a header names, as in `Time [s]` or `duration_min`."""
    words = [*reversed(_BRACKETS.findall(header)), *plain(header).split()[-1:]]
    return next(filter(None, map(seconds_in, words)), None)


@lru_cache(maxsize=4096)
def _role(header: str) -> str | None:
    for words in dict.fromkeys([plain(header), plain(header.lower())]):
        for rule in ATTRIBUTES:
            if words.replace(" ", "") == rule.replace("_", ""):
                return rule
        for role, alone in _words()["alone"].items():
            if words in alone:
                return str(role)
        for role, pattern in _patterns().items():
            if pattern.search(words):
                return role
    return None


@cache
def _words() -> dict[str, Any]:
    import tomllib

    return tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    def pattern(word: str) -> str:
        body = re.escape(plain(word.strip("*")))
        if not word.isascii():  # scripts that put no spaces between words
            return " ?".join(body)
        start = "" if word.startswith("*") else "(?<![a-z])"
        return start + body + ("" if word.endswith("*") else "(?![a-z])")

    roles = _words()["roles"]
    return {role: re.compile("|".join(map(pattern, words))) for role, words in roles.items()}


@cache
def _cells(kind: str) -> frozenset[str]:
    return frozenset(map(plain, _words()["cells"][kind]))


@cache
def _units() -> dict[str, Fraction]:
    units = _words()["units"]
    return {plain(word): Fraction(length) for length, words in units.items() for word in words}
