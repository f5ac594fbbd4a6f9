"""What the words of a table mean. The words themselves are in `words.toml`."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from ushape.model.rules import ATTRIBUTES

# The roles that tell a header: a table of tasks has two or three of these kinds.
NAMING = ("id", "task", "description")
TIMING = ("time", "cycle_time")
LINKING = ("predecessors", "successors")

_LONGEST_HEADER = 80
_BRACKETS = re.compile(r"[(\[（【]([^()\[\]（）【】]*)[)\]）】]")
_EASTERN = "\u0e00-\u0e7f\u1100-\u11ff\u2e80-\ud7ff"  # scripts with no spaces between words
_UNSPACED = re.compile(f"[{_EASTERN}]")
_RUNS = re.compile(rf"\d+|[{_EASTERN}]+|[^\d\s{_EASTERN}]+")


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Return text as lower-case words without accents.

    >>> plain("İşlem_Süresi"), plain("durationSec")
    ('islem suresi', 'duration sec')
    """
    if not text.isascii():
        letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
        text = unicodedata.normalize("NFC", "".join(letters))
    parted = re.sub(r"(?<=[a-z])(?=[A-Z0-9])", " ", text)
    return " ".join(re.findall(r"[^\W_]+|[#*]", parted.casefold().replace("ı", "i")))


def role_of(header: object) -> str | None:
    """Return what a header says that its column holds: a role of `words.toml`, or a rule."""
    if not isinstance(header, str) or len(header) > _LONGEST_HEADER or not header:
        return None
    # What stands in brackets is a unit or a remark, unless there is nothing else to go by.
    return _role(_BRACKETS.sub(" ", header)) or _role(header)


def kinds_among(headers: Iterable[object]) -> int:
    """Return how many of names, times and links these headers speak of."""
    roles = set(map(role_of, headers))
    return sum(not roles.isdisjoint(kind) for kind in (NAMING, TIMING, LINKING))


def topic_of(header: str) -> str | None:
    """Return what a column is about, such as `deviation` or `machine`, whatever its role."""
    return _first_match("topics", plain(header[:_LONGEST_HEADER]))


def is_word(kind: str, text: object) -> bool:
    """Return whether a whole cell is one of the words of a kind, such as `none` or `total`."""
    return isinstance(text, str) and len(text) < _LONGEST_HEADER and plain(text) in _cells(kind)


def is_label(kind: str, text: object) -> bool:
    """Return whether a cell is a word of a kind, with or without a remark in brackets."""
    return isinstance(text, str) and is_word(kind, _BRACKETS.sub(" ", text[:_LONGEST_HEADER]))


def has_word(kind: str, text: object) -> bool:
    """Return whether a cell begins or ends with a word of a kind, as `Total work content` does."""
    words = plain(text[:_LONGEST_HEADER]).split() if isinstance(text, str) else []
    ends = [*words[:1], *words[-1:], " ".join(words[:2]), " ".join(words)]
    if words and _UNSPACED.search(whole := "".join(words)):
        ends += [whole[:2], whole[-2:]]
    return not _cells(kind).isdisjoint(ends)


def end_of(header: object) -> str | None:
    """Return `from` or `to` if a header names that end of an arc, as `From node` does."""
    words = plain(header[:_LONGEST_HEADER]).split() if isinstance(header, str) else []
    telling = " ".join(word for word in words if _role(word) not in NAMING)
    for end in ("from", "to"):
        if telling in _cells(end) or is_word(end, header):
            return end
    return None


def around_brackets(header: str) -> tuple[str, str]:
    """Return what a header has before its last brackets, and in them.

    >>> around_brackets("Time (s) (A)"), around_brackets("Time")
    (('Time (s)', 'A'), ('Time', ''))
    """
    found = list(_BRACKETS.finditer(header))
    return (header[: found[-1].start()].strip(), found[-1][1]) if found else (header, "")


def seconds_in(unit: str) -> Fraction | None:
    """Return how long a unit of time lasts, if it is one."""
    return _units().get(plain(unit))


def unit_name(seconds: Fraction | None) -> str | None:
    """Return the usual name of the unit that lasts so long."""
    names = (words[0] for length, words in _words()["units"].items() if Fraction(length) == seconds)
    return next(names, None)


def unit_of(header: str) -> Fraction | None:
    """Return the unit that a header names, as in `Time [s]`, `duration_min` or `SMV`.

    >>> [unit_name(unit_of(h)) for h in ("Time (sec/pc)", "SAM", "Model S", "Time (0.01 min)")]
    ['s', 'min', None, None]
    """
    remarks = [
        re.split(r"/| per ", text)[0].removeprefix("in ") for text in _BRACKETS.findall(header)
    ]
    words = re.findall(r"[A-Z][a-z]+|[^\W_]+?(?=[A-Z][a-z]|[\W_]|$)", _BRACKETS.sub(" ", header))
    for word in [*reversed(remarks), *words[-1:]]:
        # A capital alone is a size or a model, unless it stands in brackets after other capitals.
        if word.strip() in ("S", "M", "H") and not (word in remarks and header.isupper()):
            continue
        if unit := seconds_in(word):
            return unit
    return seconds_in("min") if has_word("in_minutes", _BRACKETS.sub(" ", header)) else None


@lru_cache(maxsize=4096)
def _role(header: str) -> str | None:
    for words in dict.fromkeys([plain(header), plain(header.lower())]):
        for rule in ATTRIBUTES:
            if words.replace(" ", "") == rule.replace("_", ""):
                return rule
        for role, alone in _words()["alone"].items():
            if words in alone:
                return str(role)
        if found := _first_match("roles", words):
            return found
    return None


def _first_match(section: str, words: str) -> str | None:
    spaced = f" {' '.join(_RUNS.findall(words))} "
    return next((key for key, found in _patterns(section).items() if found.search(spaced)), None)


@cache
def _words() -> dict[str, Any]:
    import tomllib

    return tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))


@cache
def _patterns(section: str) -> dict[str, re.Pattern[str]]:
    def pattern(word: str) -> str:
        """Match in plain words with a space at either end."""
        body = plain(word.strip("*"))
        if _UNSPACED.search(word):
            return " ?".join(body.replace(" ", ""))
        return ("" if word[0] == "*" else " ") + body + ("" if word[-1] == "*" else " ")

    lists = _words()[section]
    return {key: re.compile("|".join(map(pattern, words))) for key, words in lists.items()}


@cache
def _cells(kind: str) -> frozenset[str]:
    return frozenset(map(plain, _words()["cells"][kind]))


@cache
def _units() -> dict[str, Fraction]:
    units = _words()["units"]
    return {plain(word): Fraction(length) for length, words in units.items() for word in words}
