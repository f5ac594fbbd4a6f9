"""Read a balance from a result document, a CSV file or a workbook."""

import re
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from functools import lru_cache
from typing import Any

from ushape.basics.demand import Demand
from ushape.basics.errors import InputError
from ushape.basics.numbers import positive, whole
from ushape.basics.sizes import MAX_STAGE, MAX_TASKS
from ushape.basics.wording import listed, quoted
from ushape.model.limits import Limits
from ushape.model.moves import CurrentLine
from ushape.model.problem import LAYOUTS, Layout
from ushape.model.rules import Side
from ushape.reading.balance.stated import Entry, StatedBalance
from ushape.reading.faults import Faults
from ushape.reading.files.content import Content
from ushape.reading.files.delimited import read_delimited
from ushape.reading.files.json_text import is_json, parse
from ushape.reading.files.sheet import Cell, Row, Sheet, flaw_of, id_of, text_of
from ushape.reading.files.workbook import read_workbook
from ushape.reading.table.references import is_blank, is_none
from ushape.reading.words import NAMING, plain, role_of
from ushape.results.result import FORMAT

_COLUMNS = ("stage", "side", "stations", "cycle time", "layout", "limits")
_DERIVED = ("Limits", "Models", "Kinds", "Moves")  # sheets of ours that may look like a balance
_DEEPEST = 50
_SIDES: dict[str, Side] = {"front": "front", "f": "front", "back": "back", "b": "back"}


def read_balance(path: str) -> StatedBalance:
    """Read a balance from a file, or from standard input for `-`."""
    return from_content(Content.of(path))


def from_content(content: Content) -> StatedBalance:
    """Tell the format by the content, and read it."""
    if content.is_workbook:
        sheets = [page.sheet for page in read_workbook(content) if not page.hidden]
        if any(sheet.name == "Assignment" for sheet in sheets):
            sheets = [sheet for sheet in sheets if sheet.name not in _DERIVED]
    elif is_json(text := content.text()):
        return from_document(content.name, parse(content.name, text))
    else:
        sheets = [read_delimited(content)[0]]
    tables = [(sheet, *found) for sheet in sheets if (found := _header(sheet))]
    if not tables:
        raise InputError(f"{content.name}: found no balance; it needs the columns task and stage")
    if tables[1:]:
        names = listed(quoted(sheet.name) for sheet, *_ in tables)
        raise InputError(f"{content.name}: sheets {names} each hold a balance; hide all but one")
    return _from_table(*tables[0])


def from_document(file: str, document: Any) -> StatedBalance:
    """Read a result document. Of its figures, only the station counts are taken as claims."""
    stages = document.get("stages") if isinstance(document, dict) else None
    if not isinstance(stages, list) or not all(isinstance(stage, dict) for stage in stages):
        raise InputError(f'{file}: found no balance; a result document has a list of "stages"')
    if document.get("format", FORMAT) != FORMAT:
        raise InputError(
            f"{file}: it has format {quoted(document['format'])}; upgrade ushape to read it"
        )
    stated, faults = StatedBalance(stages=len(stages), file=file), Faults()
    for number, stage in enumerate(stages, 1):
        with faults.at(f"{file} stage {number}"):
            for key in ("front", "back", "tasks"):
                if not isinstance(tasks := stage.get(key) or [], list):
                    raise InputError(f'"{key}" must be a list of task ids')
                stated.entries += [Entry(str(task), number, _SIDES.get(key)) for task in tasks]
            if stage.get("stations") is not None:
                stated.counts[number] = {whole(stage["stations"], '"stations"', least=0)}
    with faults.at(file):
        if document.get("stations") is not None:
            stated.total = whole(document["stations"], '"stations"', least=0)
        stated.layout = _layout(document.get("layout") or "")
        if document.get("cycle_time") is not None:
            stated.cycle_time = _stored_cycle_time(document)
        if document.get("limits") is not None:
            stated.limits = Limits.parse(document["limits"])
        if document.get("demand") is not None:
            stated.demand = Demand.from_options(document["demand"])
        stated.parallel = document.get("parallel") is not False
        if not isinstance(certificate := document.get("certificate"), dict | None):
            raise InputError('"certificate" must be an object, as --certify writes it')
        stated.certificate = certificate
    faults.check()
    return stated


def _stored_cycle_time(document: dict[str, Any]) -> Fraction:
    """Return the exact cycle time, unless the one that people read was edited to differ from it."""
    written = document["cycle_time"]
    shown, exact = map(_cycle_time, (written, document.get("cycle_time_exact") or written))
    return exact if float(exact) == float(shown if isinstance(written, str) else written) else shown


def _header(sheet: Sheet) -> tuple[dict[str, int], list[Row]] | None:
    """Return the columns by name and the rows below, if the sheet has a task and a stage column."""
    for at, row in enumerate(sheet.rows[:_DEEPEST]):
        names = [plain(text_of(cell)) for cell in row.cells]
        roles = [role_of(cell) for cell in row.cells]
        naming = [roles.index(role) for role in ("task", *NAMING) if role in roles]
        if naming and "stage" in names:
            if repeated := [name for name in _COLUMNS if names.count(name) > 1]:
                raise InputError(f"{sheet.place_of(row)}: two columns are called {repeated[0]}")
            columns = {name: names.index(name) for name in _COLUMNS if name in names}
            return {"task": naming[0], **columns}, sheet.rows[at + 1 :]
    return None


def _from_table(sheet: Sheet, columns: dict[str, int], rows: list[Row]) -> StatedBalance:
    stated, faults = StatedBalance(file=sheet.file), Faults()
    # The check reports a task that is left without a stage.
    stages = {row.number: cell for row in rows if not is_blank(cell := row.at(columns["stage"]))}
    if stages and all(map(_is_name, stages.values())):
        with faults.at(sheet.place):
            named = CurrentLine.of_labels({f"in row {n}": cell for n, cell in stages.items()})
            stages = {n: named.stage_of.get(f"in row {n}", -1) + 1 for n in stages}
            stated.labels = named.labels
        faults.check()
    for row in rows:
        if row.number in stages:
            cells = {name: row.at(columns.get(name)) for name in ("task", *_COLUMNS)}
            with faults.at(sheet.place_of(row)):
                _add_row(stated, cells | {"stage": stages[row.number]})
    faults.check()
    return stated


def _is_name(cell: Cell) -> bool:
    return isinstance(_number(cell), str) and not flaw_of(cell)


def _add_row(stated: StatedBalance, cells: dict[str, Cell]) -> None:
    task, side = text_of(cells["task"]), id_of(cells["side"]).casefold()
    for name, cell in cells.items():
        if flaw := flaw_of(cell):
            raise InputError(f"the {name} is {quoted(text_of(cell))}, which is {flaw}")
    if not task:
        raise InputError("the task is missing")
    if side not in _SIDES and not is_none(side):
        raise InputError(f"the side is {quoted(side)}; write front or back, or leave it blank")
    stage = whole(_number(cells["stage"]), "the stage")
    if stage > MAX_STAGE + MAX_TASKS:
        raise InputError(f"the stage is {stage:,}; the limit is {MAX_STAGE + MAX_TASKS:,}")
    stated.entries.append(Entry(task, stage, _SIDES.get(side)))
    stated.stages = max(stated.stages, stage)
    if cells["stations"] != "":
        stated.counts.setdefault(stage, set()).add(whole(_number(cells["stations"]), "stations", 0))
    cycle_time = None if cells["cycle time"] == "" else _cycle_time(cells["cycle time"])
    layout, limits = _layout(cells["layout"]), _limits(text_of(cells["limits"]))
    for what, new, old in (
        ("cycle time", cycle_time, stated.cycle_time),
        ("layout", layout, stated.layout),
        ("cell of limits", limits, stated.limits),
    ):
        if new and old and new != old:
            raise InputError(f"the {what} differs from that of the rows above")
    stated.cycle_time, stated.layout = stated.cycle_time or cycle_time, stated.layout or layout
    stated.limits = stated.limits or limits


@lru_cache(maxsize=1)  # every row repeats them
def _limits(text: str) -> Limits:
    return Limits.parse(parse("the limits", text) if is_json(text) else text or {})


def _number(cell: Cell) -> object:
    """Return text as a decimal if it is one. No figure here is written with thousands marks."""
    try:
        return Decimal(id_of(cell).replace(",", ".")) if isinstance(cell, str) else cell
    except InvalidOperation:
        return cell


def _cycle_time(cell: Cell) -> Fraction:
    parts = re.split(" per |/", cell, maxsplit=1) if isinstance(cell, str) else [cell]
    first, *divisor = (positive(_number(part), "the cycle time") for part in parts)
    return first / divisor[0] if divisor else first


def _layout(cell: Cell) -> Layout | None:
    text = id_of(cell).casefold()
    if text and text not in LAYOUTS:
        raise InputError(f"the layout is {quoted(text)}; write u or straight")
    return next((layout for layout in LAYOUTS if layout == text), None)
