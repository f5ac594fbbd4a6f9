"""The sheets that come with stage limits: the models, the kinds, and what binds where."""

from itertools import cycle
from typing import Any

from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell

from ushape.basics.numbers import show
from ushape.basics.wording import printable
from ushape.model.network import Network
from ushape.results.usage import BINDS_FROM, Gauge, Usage, kinds_needed
from ushape.writing.tables.workbook import live
from ushape.writing.tables.workbook.assignment import MOST_STATIONS, Assignment
from ushape.writing.tables.workbook.live import ROW, STAGE, WORDS, LiveSheet, across, heading_of
from ushape.writing.tables.workbook.stages import StageCells
from ushape.writing.tables.xlsx import write_table

_MOST_KIND_CELLS = 50_000  # beyond which a cell for each kind and stage is too slow to calculate


def add_models(workbook: Any, tasks: Assignment, stages: list[Usage], cells: StageCells) -> str:
    """Add each model's work and the worst pair. Return the cell of the worst pair's time."""
    sheet, problem = LiveSheet(workbook, "Models", stages), stages[0].problem
    models, peak = list(problem.network.quantities.models), problem.network.limits.peak

    def work(model: str, leg: int, side: str) -> str:
        whole, back = (tasks.total(f"model {model}", back) for back in (False, True))
        formula = f"ROUND({back if leg else f'{whole}-{back}'},9)"
        return sheet.add(sheet.timed(f"{model} {side}"), formula, lambda s: s.work[model][leg])

    def name_worst(leg: int, side: str) -> None:
        times = across(legs[leg])
        title = f"INDEX({heading_of(times)},MATCH(MAX({times}),{times},0))"
        name = f"LEFT({title},LEN({title})-{live.length(sheet.timed(f' {side}'))})"
        formula = f'IF(MAX({times})>0,{name},"")'
        sheet.add(f"Worst model, {side}", formula, lambda s: s.worst_pair[leg] or "", WORDS)

    def per_station(model: str, front: str, back: str) -> str:
        formula = f"({front}+{back}+{cells.walk})/{cells.stations}"
        title = sheet.timed(f"{model} per station")
        return sheet.add(title, formula, lambda s: s.model_times[model] / s.stations)

    sides = list(enumerate(("front", "back")))
    legs = [[work(model, *side) for model in models] for side in sides]
    for side in sides:
        name_worst(*side)
    formula = f"MAX({across(legs[0])})+MAX({across(legs[1])})+{cells.walk}"
    worst = sheet.add(sheet.timed("Worst pair"), formula, lambda stage: stage.worst_time)
    bars = dict(zip(map(per_station, models, *legs), cycle(live.COLOURS)))
    title, formula = sheet.timed("Worst pair per station"), f"{worst}/{cells.stations}"
    bars[sheet.add(title, formula, lambda s: s.worst_time / s.stations)] = live.GREY
    cycle_time = problem.in_units(problem.cycle_time)
    lines = {sheet.add(sheet.timed("Cycle time"), cells.cycle_time, lambda _: cycle_time): "black"}
    if peak:
        formula = f"{float(peak)}*{cells.cycle_time}"
        lines[sheet.add(sheet.timed("Peak"), formula, lambda _: peak * cycle_time)] = live.ALERT
    sheet.chart("Work of each model", sheet.timed("Load per station"), bars, lines, stacked=False)
    return worst


def add_kinds(
    workbook: Any, tasks: Assignment, stages: list[Usage], cells: StageCells
) -> dict[str, str]:
    """Add how many of each kind each stage needs. Return, by column, the count of its kinds."""
    needed = {c: kinds_needed(stages, c) for c in stages[0].problem.network.quantities.kinds}
    rows: list[tuple[str, str, int]] = []
    for column, kinds in needed.items():
        rows += [(printable(column), kind.label, kind.total) for kind in kinds]
        rows.append((printable(column), "in all", sum(kind.total for kind in kinds)))
    numbers = range(1, len(stages) + 1)
    if len(rows) * len(stages) > _MOST_KIND_CELLS:
        write_table(workbook, "Kinds", ("Column", "Kind", "On the line, as solved"), rows)
        return {}
    header = ("Column", "Kind", "On the line", *(f"Stage {number}" for number in numbers))
    sheet = write_table(workbook, "Kinds", header, [(*row, *[0] * len(stages)) for row in rows])
    no_zero, bold = map(workbook.add_format, ({"num_format": "0;;"}, {"bold": True, "top": 1}))
    counts, row, last = {}, 1, xl_col_to_name(len(header) - 1)
    for column, kinds in needed.items():
        labels, first = f'"; "&{tasks.cells(f"kinds {column}")}&";"', row
        for kind in kinds:
            # SUBSTITUTE, unlike COUNTIFS, tells capitals apart and knows no wildcards.
            has = f'(SUBSTITUTE({labels},"; "&$B{row + 1}&";","")<>{labels})'
            for number in numbers:
                stations = cells.stations.replace(ROW, str(number + 1))
                formula = f"=IF(SUMPRODUCT({tasks.here(str(number))}*{has})>0,{stations},0)"
                sheet.write_formula(row, 2 + number, formula, no_zero, kind.stations.get(number, 0))
            sheet.write_formula(row, 2, f"=SUM(D{row + 1}:{last}{row + 1})", None, kind.total)
            row += 1
        if kinds:
            totals = [
                rows[row - 1][2],
                *(sum(k.stations.get(n, 0) for k in kinds) for n in numbers),
            ]
            for place, total in enumerate(totals, 2):
                above = ":".join(xl_rowcol_to_cell(end, place) for end in (first, row - 1))
                sheet.write_formula(row, place, f"=SUM({above})", bold, total)
            counts[column] = f'COUNTIF(OFFSET(Kinds!$C${first + 1}:$C${row},0,{STAGE}),">0")'
        row += 1
    return counts


def add_limits(workbook: Any, tasks: Assignment, stages: list[Usage], cells: StageCells) -> None:
    """Add the sheets for the limits that the line has."""
    limits, quantities = stages[0].problem.network.limits, stages[0].problem.network.quantities
    sheet = LiveSheet(workbook, "Limits", stages) if limits.binding else None
    worst = add_models(workbook, tasks, stages, cells) if limits.models else None
    kinds = add_kinds(workbook, tasks, stages, cells) if quantities.kinds else {}
    busy, room = f"{cells.load}+{cells.walk}", f"{cells.stations}*{cells.cycle_time}"
    with_margin = f"{busy}+{show(limits.z)}*{cells.deviation}"
    if stages[0].problem.by_choice:
        at_peak = f",{worst}/{float(limits.peak)}" if limits.peak else ""
        enough = f"ROUNDUP(ROUND(MAX({with_margin}{at_peak})/{cells.cycle_time},9),0)"
        cells.allow_more(f"MIN({enough},{_most_stations(tasks, stages[0].problem.network)})")
    if not sheet:
        return
    formulas: dict[tuple[str, str], tuple[str | None, str | None]] = {
        ("cycle_time", ""): (busy, room),
        ("peak", ""): (worst, f"{float(limits.peak or 1)}*{room}"),
        **{(g.limit, ""): (with_margin, room) for g in stages[0].gauges if g.with_margin},
        **{(c.limit, c.name): (tasks.total(f"sum {c.name}"), None) for c in quantities.capped},
        **{(k.limit, name): (kinds.get(name), None) for name, k in quantities.kinds.items()},
    }
    names = "&".join(
        _add_gauge(sheet, place, gauge, *formulas.get((gauge.limit, gauge.column), (None, None)))
        for place, gauge in enumerate(stages[0].gauges)
    )
    title, formula = f"Bound by ({float(BINDS_FROM):.0%} used)", f"MID({names},3,999)"
    sheet.add(title, formula, lambda s: ", ".join(gauge.name for gauge in s.binding), WORDS)


def _most_stations(tasks: Assignment, network: Network) -> str:
    """Return the formula for the lowest cap in a stage. Older spreadsheets have no MINIFS."""
    most = network.limits.max_parallel
    if not network.rules.caps:
        return str(most)
    caps = tasks.cells(MOST_STATIONS)
    return f"{most}-SUMPRODUCT(MAX({tasks.here()}*({caps}>0)*({most}-{caps})))"


def _add_gauge(
    sheet: LiveSheet, place: int, gauge: Gauge, used: str | None, allowed: str | None
) -> str:
    """Add what is used and what is allowed. Return a formula for ", name" where it binds."""
    title = sheet.timed if gauge.timed else str
    style = live.WHOLE if gauge.counts_kinds else live.FIGURE
    verb = "used" if used else "as solved"
    used = sheet.add(title(f"{gauge.name} {verb}"), used, lambda s: s.gauges[place].used, style)
    allowed = sheet.add(
        title(f"{gauge.name} allowed"), allowed, lambda s: s.gauges[place].allowed, style
    )
    sheet.flag(used, f"ROUND({used}-{allowed},9)>0")
    # A user's text never enters a formula: the name is cut from the heading.
    name = f"LEFT({heading_of(used)},{live.length(gauge.name)})"
    share = f"ROUND({used}/{allowed},9)" if gauge.allowed else f"SIGN({used})"
    return f'IF({share}>={show(BINDS_FROM)},", "&{name},"")'
