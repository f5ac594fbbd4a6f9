"""The sheet of categories: each stage's work by its kind, with a chart."""

from fractions import Fraction
from typing import Any

from ushape.basics.wording import printable
from ushape.results.usage import Usage
from ushape.writing.pictures.colours import category_colours
from ushape.writing.tables.workbook.assignment import Assignment, categories_of
from ushape.writing.tables.workbook.live import GREY, LiveSheet
from ushape.writing.tables.workbook.stages import StageCells


def add_categories(
    workbook: Any, tasks: Assignment, stages: list[Usage], cells: StageCells
) -> None:
    """Add the sheet, if there are categories. Each heading has the share of all the work."""
    problem = stages[0].problem
    network = problem.network
    if not categories_of(network):
        return
    sheet, shares = LiveSheet(workbook, "Categories", stages), network.category_shares()

    def per_station(category: str, column: str) -> str:
        def value(stage: Usage) -> Fraction:
            in_stage = (task for leg in stage.legs for task in leg)
            work = (network.time(t) * network.study.parts[t].get(category, 0) for t in in_stage)
            return sum(work, Fraction(0)) / stage.stations

        work = f"SUMPRODUCT({tasks.here()}*{tasks.cells('time')}*{tasks.cells(column)})"
        title = f"{printable(category)}: {float(shares[category]):.0%}"
        return sheet.add(sheet.timed(title), f"{work}/{cells.stations}", value)

    colours = category_colours(network.study.categories)
    bars = {
        per_station(name, column): colours[name] for name, column in categories_of(network).items()
    }
    if network.limits.crossing:
        walk = f"{cells.walk}/{cells.stations}"
        bars[sheet.add(sheet.timed("Walk"), walk, lambda s: s.walk / s.stations)] = GREY
    cycle_time = problem.in_units(problem.cycle_time)
    line = sheet.add(sheet.timed("Cycle time"), cells.cycle_time, lambda _: cycle_time)
    scale = sheet.timed("Load per station")
    sheet.chart("Work of each stage, by category", scale, bars, {line: "black"}, stacked=True)
