"""Cells that list other tasks. The ids that exist decide where a list is cut."""

import difflib
import re
from collections.abc import Iterable

from ushape.basics.wording import printable, quoted
from ushape.reading.files.sheet import Cell, flaw_of, id_of, is_date, is_number
from ushape.reading.words import is_word

_BLANK = re.compile(r"[-‐-―−ー_./\\∅Øø\s]*|0+([.,]0+)?|[\[({]\s*[\])}]")
_WHOLE = re.compile(r"0*(\d+)(?:\.0+)?")
_BETWEEN = r"""\s,;、，&+/|\[\](){}'"‘’“”"""
_TOKEN = re.compile(rf"[{_BETWEEN}]|[^{_BETWEEN}]+")
_SEPARATOR = re.compile(rf"[{_BETWEEN}]")
_CODE = re.compile(r"[A-Za-z]{1,2}|[^\W\d\u2e80-\ud7ff]|(?:[^\W\d]+\.? )?[^\s\d]*\d\S*")
_LETTERS = re.compile(r"[^\W\d]+")
_DIGITS = re.compile(r"\d+")
_MOST_TOKENS = 40  # in an id that is one of several in a cell


def is_none(cell: Cell) -> bool:
    """Return whether a cell says "no task", unless a task is called so."""
    if cell == "":
        return True
    if is_number(cell):
        return not cell
    text = id_of(cell)
    return bool(_BLANK.fullmatch(text)) or (text[0] != "#" and is_word("none", text))


def is_blank(cell: Cell) -> bool:
    """Return whether a cell says nothing: it is empty, a dash or a word for none, but not 0."""
    return not is_number(cell) and is_none(cell) and not id_of(cell)[:1].isdigit()


def is_code(name: str) -> bool:
    """Return whether an id is like `B`, `12`, `OP10` or `Task 3`, and not words."""
    return bool(_CODE.fullmatch(name))


def pattern_of(name: str) -> str:
    """Return the pattern of an id: `9` for digits, `a` for a letter or two, `w` for a word."""
    letters = _LETTERS.sub(lambda word: "a" if len(word[0].encode()) <= 2 else "w", name)
    return _DIGITS.sub("9", letters)


class Ids:
    """The ids of a table. Another letter case, or 4.0 for 4, finds one if it finds only one."""

    def __init__(self, ids: Iterable[str]) -> None:
        self._exact = dict.fromkeys(filter(None, ids))
        self._loose: dict[str, str | None] = {}
        for name in self._exact:
            key = _loosely(name)
            self._loose[key] = None if key in self._loose else name
        self._simple = {name for name in self._exact if "," not in name}
        longest = max((len(_TOKEN.findall(name)) for name in self._exact), default=1)
        self._span = min(longest, _MOST_TOKENS)

    def find(self, text: str) -> str | None:
        """Return the id that this text names."""
        return text if text in self._exact else self._loose.get(_loosely(text))

    def listed_in(self, cell: Cell) -> tuple[list[str], list[str]]:
        """Return the tasks that a cell lists, and the parts of it that name no task."""
        if isinstance(cell, list):
            parts = [self.listed_in(item) for item in cell]
            return [t for tasks, _ in parts for t in tasks], [u for _, bad in parts for u in bad]
        if cell == "" or cell in self._simple:
            return [str(cell)] if cell else [], []
        text = id_of(cell)
        if self._span == 1 and self._simple.issuperset(tasks := text.split(", ")):
            return tasks, []
        if (name := self.find(text)) is not None:
            pair = re.fullmatch(r"(\d+),(\d+)", text)
            if pair and all(map(self.find, pair.groups())):
                return [], [text]
            return [name], []
        if is_none(text):
            return [], []
        if flaw_of(cell) or is_number(cell):
            return [], [text]
        if (whole := self._cut(text)) is not None:
            return whole, []
        pieces = [piece.strip(" []'\"") for piece in re.split("[,;、]", text)]
        cuts = {piece: self._cut(piece) for piece in pieces}
        unknown = [piece for piece, cut in cuts.items() if cut is None] or [text]
        return [task for cut in cuts.values() for task in cut or []], unknown

    def why_unknown(self, part: str, cell: Cell) -> str:
        """Return why a part of a cell names no task, in words that continue 'lists X, which'."""
        advice = "format the column as text and type the list again"
        if is_date(cell):
            return f"is a date: the spreadsheet has probably made it of a list; {advice}"
        if flaw := flaw_of(cell):
            return f"is {flaw}"
        if self.find(part):
            return "could be one task or two; put a space after the comma for two"
        if re.fullmatch(r"\d+\.\d+", part) or (is_number(cell) and len(part) > 3):
            return f"is not a task: the spreadsheet has probably made a number of a list; {advice}"
        by_case = {name.casefold(): name for name in self._exact}
        close = difflib.get_close_matches(part.casefold()[:100], by_case, 1)
        if close:
            return f"is not a task (did you mean {printable(by_case[close[0]])}?)"
        if part == id_of(cell) and not re.search(r"\d|^[A-Z]$", part):
            return "is not a task; if it is a word for none, leave the cell blank"
        return "is not a task"

    def _cut(self, text: str) -> list[str] | None:
        """Cut text into the longest ids that it holds, or return None if something is left."""
        tokens, tasks, start = _TOKEN.findall(text), [], 0
        while start < len(tokens):
            for end in range(min(start + self._span, len(tokens)), start, -1):
                name = self.find("".join(tokens[start:end]))
                if name is not None and not _joins(tokens, start, name):
                    tasks.append(name)
                    start = end
                    break
            else:
                if not (
                    _SEPARATOR.fullmatch(tokens[start])
                    or tokens[start] == "0"
                    or _joins(tokens, start)
                ):
                    return None
                start += 1
        return tasks


def shown(part: str) -> str:
    """Return an unknown reference for a message."""
    return printable(part) if len(part) <= 40 else quoted(part)


def _loosely(text: str) -> str:
    whole = _WHOLE.fullmatch(text)
    return whole[1] if whole else text.casefold().replace("ı", "i").replace("\u0307", "")


def _joins(tokens: list[str], at: int, name: str = "") -> bool:
    """Return whether a token is the "and" of `A e B`, and not a task E in another letter case."""
    if not 2 <= at < len(tokens) - 2 or tokens[at - 1] != " " or tokens[at + 1] != " ":
        return False
    word, before = tokens[at], tokens[at - 2]
    if name and (name.casefold() != word.casefold() or name == word or before.islower()):
        return False
    return (word.islower() or len(word) > 1 or not word.isascii()) and is_word("and", word)
