"""CSV, TSV and other text tables."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import dropwhile, islice

from ushape.basics.errors import InputError
from ushape.reading.area import Area
from ushape.reading.files.content import Content
from ushape.reading.files.sheet import Cell, Sheet, rows_of
from ushape.reading.words import kinds_among, role_of

WORDS, ALIGNED = " ", "  "  # the separators that stand for any run of spaces, and of two or more

_SEPARATORS = ("\t", ";", ",", "|", "，", "；")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?:\n|$)', re.IGNORECASE)
_WORD = re.compile(r'"(?:[^"]|"")*"(?!\S)|[\[{(][^\[\](){}]*[\]})](?!\S)|(?:\S++(?<=\w[,;]) )*\S+')
_PHRASE = re.compile(r"\S+(?:\s\S+)*")
_NUMBER = re.compile(r"\d+(?:[.,]\d+|(?::\d+)+)?")
_SAMPLE_ROWS = 200
_SAMPLE_COLUMNS = 200


def read_delimited(content: Content, single_column: str = "") -> tuple[Sheet, list[str]]:
    """Return the table, and a sentence on its encoding if that is a guess.

    If the first line is just `single_column`, the spaces in the others separate nothing.
    """
    text, doubt = content.decoded()
    alone = single_column and text.partition("\n")[0].strip(' "').casefold() == single_column
    return split_text(content.name, text, "\t" if alone else None), [doubt] if doubt else []


def split_text(
    file: str, text: str, separator: str | None = None, area: Area | None = None
) -> Sheet:
    """Cut text into cells, at the separator that it declares or that suits it best.

    If the table is known to be in an `area`, the rows around that decide nothing.
    """
    if declared := _DECLARED.match(text):
        separator, text = declared[1], "\n" + text[declared.end() :]
    inside = _only_rows_of(area, text) if area else text
    separator = separator or _best_separator(inside.strip("\n") or text)
    try:
        grid = _grid(file, inside if separator == ALIGNED else text, separator)
    except InputError:
        if not area:
            raise
        grid = _grid(file, inside, separator)
    return Sheet(file, rows_of(grid), separator=separator)


def _only_rows_of(area: Area, text: str) -> str:
    return "\n".join(line if area.has_row(row) else "" for row, line in enumerate(text.split("\n")))


def _grid(file: str, text: str, separator: str) -> list[list[Cell]]:
    grid: list[list[Cell]] = []
    try:
        for row in _rows(text, separator, strict=True):
            grid.append(list(row))
    except (csv.Error, ValueError) as error:
        raise InputError(
            f"{file} row {len(grid) + 1}: a quotation mark is not closed where its cell ends, "
            f"or the text is no table ({error})"
        ) from None
    return grid


def _best_separator(text: str) -> str:
    """Return the separator that shows the most header words and then the most even rows.

    `csv.Sniffer` goes by counts alone, which decimal commas and lists of predecessors mislead.
    """
    lines = list(islice(io.StringIO(text[:200_000]), _SAMPLE_ROWS))
    sample = "".join(lines)
    if _is_one_column(lines):
        return "\t"
    scores = {s: _score(sample, s) for s in _SEPARATORS if s in sample}
    words = max((words for words, _ in scores.values()), default=0)
    spaced = sum(map(_starts_with_spaced_number, lines)) > 0.6 * sum(
        map(bool, map(str.strip, lines))
    )
    # Spaces stand in every table, so they count only where other separators do little.
    if words > 1 and not spaced:
        return max(scores, key=scores.__getitem__)
    gaps, spaces = _score(sample, ALIGNED), _score(sample, WORDS)
    # Every gap is a space too, so single spaces could only seem to do better by cutting up names.
    by_gaps = 2 * gaps[1] > spaces[1] and (gaps[0] > 1 or spaces[0] < 2)
    blank = {ALIGNED: gaps} if by_gaps else {WORDS: spaces}
    if spaced and (words < 2 or spaces[0] > words):
        scores = blank
    elif words < 2 and not any(even > sample.count("\n") * 0.8 for _, even in scores.values()):
        scores |= blank
    return max(scores, key=scores.__getitem__)


def _is_one_column(lines: list[str]) -> bool:
    """Return whether a number a line follows a title. Commas are decimal if some lack one."""
    filled = [line.strip() for line in lines if line.strip()]
    numbers = list(dropwhile(lambda line: not re.search(r"^\d|[,;\t]", line), filled))
    later = list(dropwhile(lambda line: "," not in line, numbers))
    decimal = not later or any("," not in line for line in later)
    return bool(numbers) and decimal and all(map(_NUMBER.fullmatch, numbers))


def _starts_with_spaced_number(line: str) -> bool:
    """Return whether spaces set a number apart, after the first word and before any separator."""
    start = re.split(r'[\t;|"，；]|(?<!\d),|,(?!\d)', line)[0]
    words = start.split()
    followed = words[1:] if start.strip() == line.strip() or words[2:] else []
    return any(map(_NUMBER.fullmatch, followed))


def _score(sample: str, separator: str) -> tuple[int, int]:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(row for row in _rows(sample, separator, strict=False) if len(row) > 1)
    widths = Counter(map(len, rows))
    roles = ({role_of(cell) for cell in row[:_SAMPLE_COLUMNS]} - {None} for row in rows)
    width, even = widths.most_common(1)[0] if widths else (0, 0)
    down = kinds_among(row[0] for row in rows if len(row) == width > even)  # with a task a column
    return max([down, *map(len, roles)]), even


def _rows(text: str, separator: str, strict: bool) -> Iterator[list[str]]:
    if separator == WORDS:
        return (list(map(_unquoted, _WORD.findall(line))) for line in text.split("\n"))
    if separator == ALIGNED:
        return _aligned(text.split("\n"))
    text = re.sub(rf'" +(?={re.escape(separator)}|\n|$)', '"', text)  # which is no fault
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)


def _aligned(lines: list[str]) -> Iterator[list[str]]:
    """Cut at wide gaps. Where a line has too few cells, their positions tell which are empty."""
    phrases = [list(_PHRASE.finditer(line)) for line in lines]
    full = max(phrases[:_SAMPLE_ROWS], key=len)[:_SAMPLE_COLUMNS]
    complete = [found for found in phrases[:_SAMPLE_ROWS] if len(found) == len(full)]
    in_line = all(_nearest(p, full) == n for found in complete for n, p in enumerate(found))
    for found in phrases:
        cells = [_unquoted(phrase[0]) for phrase in found]
        if in_line and complete[1:] and len(found) < len(full):
            placed = {_nearest(phrase, full): _unquoted(phrase[0]) for phrase in found}
            if len(placed) == len(cells):
                cells = [placed.get(column, "") for column in range(len(full))]
        yield cells


def _nearest(phrase: re.Match[str], others: list[re.Match[str]]) -> int:
    overlaps = [min(o.end(), phrase.end()) - max(o.start(), phrase.start()) for o in others]
    return overlaps.index(max(overlaps))


def _unquoted(text: str) -> str:
    quoted = len(text) > 1 and text[0] == text[-1] == '"'
    return text[1:-1].replace('""', '"') if quoted else text
