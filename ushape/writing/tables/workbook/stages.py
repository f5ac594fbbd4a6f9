"""The sheet of stages: stations, load, idle time and chance."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from ushape.basics.numbers import show
from ushape.results.usage import Usage
from ushape.writing.tables.workbook.assignment import Assignment
from ushape.writing.tables.workbook.live import COLOURS, GREY, PERCENT, ROW, WHOLE, LiveSheet


class StageCells(NamedTuple):
    """A stage's cells, for the formulas of other sheets."""

    stations: str
    load: str
    cycle_time: str
    walk: str  # "0" without a crossing time
    deviation: str  # "0" without deviations
    allow_more: Callable[[str], None]  # lets the stations rise above the forced ones, to a formula


def add_stages(workbook: Any, tasks: Assignment, stages: list[Usage]) -> StageCells:
    """Add the sheet, with its chart."""
    sheet, problem = LiveSheet(workbook, "Stages", stages), stages[0].problem
    limits, timed = problem.network.limits, sheet.timed
    cycle_time = f"Stages!$G{ROW}"
    walk = f"Stages!$H{ROW}" if limits.crossing else "0"

    def per_station(leg: int, stage: Usage) -> Fraction:
        return sum(map(problem.network.time, stage.legs[leg]), Fraction()) / stage.stations

    needs = tasks.cells("time")
    if limits.z:
        needs = f"({needs}+{show(limits.z)}*{tasks.cells('deviation')})"
    longest = f"SUMPRODUCT(MAX({tasks.here()}*{needs}))"
    enough = f"MAX(1,ROUNDUP(ROUND({longest}/{cycle_time},9),0))"
    stations = sheet.add("Stations", enough, lambda stage: stage.stations, WHOLE)
    load = sheet.add(timed("Load"), tasks.total("time"), lambda stage: stage.load)
    left = f"ROUND({stations}*{cycle_time}-{load}-{walk},9)"
    idle = sheet.add(timed("Idle"), left, lambda stage: stage.idle)
    sheet.flag(idle, f"{idle}<0")
    on_back = tasks.total("time", back=True)
    front = sheet.add(
        timed("Front per station"), f"({load}-{on_back})/{stations}", lambda s: per_station(0, s)
    )
    back = sheet.add(
        timed("Back per station"), f"{on_back}/{stations}", lambda s: per_station(1, s)
    )
    sheet.add(timed("Cycle time"), None, lambda _: problem.in_units(problem.cycle_time))
    bars = {front: COLOURS[0]}
    if limits.crossing:
        crosses = f"AND({tasks.count(back=True)}>0,{tasks.count()}>{tasks.count(back=True)})"
        sheet.add(timed("Walk"), f"IF({crosses},{float(limits.crossing)},0)", lambda s: s.walk)
        title = timed("Walk per station")
        bars[sheet.add(title, f"{walk}/{stations}", lambda s: s.walk / s.stations)] = GREY
    deviation = "0" if limits.spread is None else _add_chances(sheet, tasks, idle)
    bars[back] = COLOURS[1]
    sheet.chart("Work of each stage", timed("Load per station"), bars, {cycle_time: "black"}, True)

    def allow_more(wanted: str) -> None:
        formula = f"MAX({enough},{wanted})"
        sheet.restate(stations, formula, [stage.stations for stage in stages], WHOLE)

    return StageCells(stations, load, cycle_time, walk, deviation, allow_more)


def _add_chances(sheet: LiveSheet, tasks: Assignment, idle: str) -> str:
    pooled = f"SQRT(SUMPRODUCT({tasks.here()}*{tasks.cells('deviation')}^2))"
    deviation = sheet.add(
        sheet.timed("Deviation"), pooled, lambda stage: stage.holding.deviation or 0
    )
    chance = f"IF({deviation}>0,NORMDIST({idle},0,{deviation},TRUE),IF({idle}<0,0,1))"
    sheet.add("On time", chance, lambda stage: stage.holding.chance or 0, PERCENT)
    return deviation
