"""CSV, TSV and other text tables."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from ushape.basics.errors import InputError
from ushape.reading.files.content import Content
from ushape.reading.files.sheet import Cell, Sheet, rows_of
from ushape.reading.table.words import role_of

_SEPARATORS = ("\t", ";", ",", "|", "，", "；")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?:\n|$)', re.IGNORECASE)
_SAMPLE_ROWS = 200
_SAMPLE_COLUMNS = 200


def read_delimited(content: Content, single_column: str = "") -> tuple[Sheet, list[str]]:
    """Return the table, and a remark if its encoding had to be worked out.

    If the first line is just `single_column`, the spaces in the others separate nothing.
    """
    text, remarks = content.unicode(), []
    if text is None:
        text, page = content.legacy_text(lambda sample: _best_split(sample)[0][0])
        remarks = [f"not UTF-8, read as {page}"]
    if declared := _DECLARED.match(text):
        separator, text = declared[1], "\n" + text[declared.end() :]
    elif single_column and text.partition("\n")[0].strip(' "').casefold() == single_column:
        separator = "\t"
    else:
        separator = _best_split(text)[1]
    grid = _grid(content.name, text, separator)
    return Sheet(content.name, rows_of(grid), separator=separator[0]), remarks


def _best_split(text: str) -> tuple[tuple[int, int], str]:
    """Return the separator that shows the most header words and then the most even rows.

    `csv.Sniffer` goes by counts alone, which decimal commas and lists of predecessors mislead.
    """
    sample = "".join(islice(io.StringIO(text[:200_000]), _SAMPLE_ROWS))
    scores = {s: _score(sample, s) for s in _SEPARATORS if s in sample}
    # Spaces stand in every table, so they count only where no other separator makes a header.
    if not any(words > 1 or even > sample.count("\n") * 0.8 for words, even in scores.values()):
        scores |= {spaces: _score(sample, spaces) for spaces in ("  ", " ")}
    separator = max(scores, key=scores.__getitem__)
    return scores[separator], separator


def _score(sample: str, separator: str) -> tuple[int, int]:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(row for row in _reader(sample, separator, strict=False) if len(row) > 1)
    widths = Counter(map(len, rows))
    roles = ({role_of(cell) for cell in row[:_SAMPLE_COLUMNS]} - {None} for row in rows)
    return max(map(len, roles), default=0), max(widths.values(), default=0)


def _reader(text: str, separator: str, strict: bool) -> Iterator[list[str]]:
    if separator == "  ":
        text, separator = re.sub(r"(?m)^ +", "", text), "\t"
        text = re.sub(r"  +", "\t", text)
    elif separator != " ":  # a space after a closing quote is no fault
        text = re.sub(rf'" +(?={re.escape(separator)}|\n|$)', '"', text)
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)


def _grid(file: str, text: str, separator: str) -> list[list[Cell]]:
    grid: list[list[Cell]] = []
    try:
        for row in _reader(text, separator, strict=True):
            grid.append(list(row))
    except (csv.Error, ValueError) as error:
        raise InputError(
            f"{file} row {len(grid) + 1}: a quotation mark is not closed where its cell ends, "
            f"or the text is no table ({error})"
        ) from None
    return grid
