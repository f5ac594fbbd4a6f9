"""What calamine does not tell of an xlsx or ods file, taken from the XML inside it."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from xml.etree import ElementTree

from ushape.reading.files.sheet import Merge
from ushape.reading.files.workbook_worker import UNCALCULATED

# calamine hands over an error such as #REF! as an empty cell, which would mean "no predecessor".
_XLSX_ERROR = re.compile(rb'(<(?:\w+:)?c\s[^<>]*?\bt=)"e"')
_ODS_ERROR = re.compile(rb'office:string-value=""(?= calcext:value-type="error")')
_XLSX_FORMULA = re.compile(
    rb"<(?P<prefix>(?:\w+:)?)c(?P<about>\s[^<>]*)?(?<!/)>\s*"
    rb"<(?P=prefix)f\b[^<>]*?(?:/>|>(?P<formula>[^<]*)</(?P=prefix)f>)\s*"
    rb"(?:<(?P=prefix)v\s*/>|<(?P=prefix)v>(?P<value>[^<]*)</(?P=prefix)v>)?\s*</(?P=prefix)c>"
)
_ODS_FORMULA = re.compile(
    rb'(<table:table-cell\s(?![^<>]*office:value-type=)[^<>]*?)table:formula="(?:\w+:)?=?([^"]*)"'
    rb"(?=[^<>]*(?:/>|>\s*</table:table-cell>))"
)
_RECALCULATE = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_XLSX_HIDDEN = re.compile(rb'<(?:\w+:)?row\s(?=[^<>]*\bhidden="(?:1|true)")[^<>]*?\br="(\d{1,9})"')
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_MOST_ROWS = 2**20


@dataclass
class Look:
    """How a sheet is shown."""

    hidden_rows: set[int] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)


def with_flaws_as_text(parts: Mapping[str, bytes]) -> Iterator[tuple[str, bytes]]:
    """Return the parts with errors, and formulas that have no result, turned into text cells."""
    stale = bool(_RECALCULATE.search(parts.get("xl/workbook.xml", b"")))
    for name, data in parts.items():
        if name == "content.xml":
            text = rb'\1office:value-type="string" office:string-value="%b\2"'
            data = _ODS_FORMULA.sub(text % UNCALCULATED.encode(), _ODS_ERROR.sub(b"", data))
        elif name.endswith(".xml"):
            data = _XLSX_ERROR.sub(rb'\1"str"', data) if b't="e"' in data else data
            data = _marked_formulas(data, stale) if re.search(rb"[<:]f[\s>/]", data) else data
        yield name, data


def _marked_formulas(sheet: bytes, stale: bool) -> bytes:
    """Some programs store 0 for every result, and ask the spreadsheet to calculate on opening."""
    zeros = stale and all(f["value"] in (None, b"", b"0") for f in _XLSX_FORMULA.finditer(sheet))

    def marked(cell: re.Match[bytes]) -> bytes:
        about, prefix = cell["about"] or b"", cell["prefix"]
        if not zeros and (cell["value"] or b't="str"' in about):
            return cell[0]
        about = re.sub(rb'\st="\w*"', b"", about)
        text = UNCALCULATED.encode() + (cell["formula"] or b"")
        return b'<%bc%b t="str"><%bv>%b</%bv></%bc>' % (prefix, about, prefix, text, prefix, prefix)

    return _XLSX_FORMULA.sub(marked, sheet)


def looks_of(parts: Mapping[str, bytes]) -> defaultdict[str, Look]:
    """Return the hidden rows of each sheet by its name, and for ods also the merged cells."""
    looks = defaultdict[str, Look](Look)
    if re.search(rb"-spanned=|table:visibility=", parts.get("content.xml", b"")):
        for table in ElementTree.fromstring(parts["content.xml"]).iter(f"{_TABLE}table"):
            looks[table.get(f"{_TABLE}name", "")] = _ods_look(table)
    elif "xl/workbook.xml" in parts and any(b' hidden="' in data for data in parts.values()):
        for name, part in _xlsx_sheets(parts):
            looks[name].hidden_rows.update(map(int, _XLSX_HIDDEN.findall(parts.get(part, b""))))
    return looks


def _xlsx_sheets(parts: Mapping[str, bytes]) -> Iterator[tuple[str, str]]:
    """Return the name and the part of each sheet."""
    relations = ElementTree.fromstring(parts.get("xl/_rels/workbook.xml.rels", b""))
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    for sheet in ElementTree.fromstring(parts["xl/workbook.xml"]).iterfind(".//{*}sheet"):
        key = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        yield sheet.get("name", ""), posixpath.join("/xl", targets.get(key, "")).lstrip("/")


def _ods_look(table: ElementTree.Element) -> Look:
    def count(element: ElementTree.Element, what: str) -> int:
        return max(1, int(element.get(f"{_TABLE}number-{what}", "1")))

    look, number = Look(), 1
    for row in table.iter(f"{_TABLE}table-row"):
        after, column = min(number + count(row, "rows-repeated"), _MOST_ROWS), 0
        if row.get(f"{_TABLE}visibility", "visible") != "visible":
            look.hidden_rows.update(range(number, after))
        for cell in row:
            rows, columns = count(cell, "rows-spanned"), count(cell, "columns-spanned")
            if rows * columns > 1:
                spanned = range(number, number + rows), range(column, column + columns)
                look.merges.append(Merge(*spanned))
            column += count(cell, "columns-repeated")
        number = after
    return look
