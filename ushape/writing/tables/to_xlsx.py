"""The assignment as a workbook. The stage summary and its chart follow when tasks are moved."""

from pathlib import Path
from typing import Any

from ushape.model.balance import Balance, problem_of
from ushape.results.result import Result, summary
from ushape.writing.tables.rows import assignment_rows
from ushape.writing.tables.xlsx import new_workbook, write_table

_STAGE_COLUMNS = (
    "Stage",
    "Stations",
    "Load",
    "Idle",
    "Front per station",
    "Back per station",
    "Cycle time",
)
_TIMES, _STAGES, _SIDES = (f"Assignment!${column}:${column}" for column in "CDE")


def write_xlsx(result: Result, path: Path) -> None:
    """Write the sheets Assignment, Stages and Summary."""
    with new_workbook(path) as workbook:
        rows = assignment_rows(result.balance)
        sheet = write_table(workbook, "Assignment", [*rows[0]], [[*row.values()] for row in rows])
        sheet.autofilter(0, 0, len(rows), len(rows[0]) - 1)
        sheet.data_validation(1, 4, len(rows), 4, {"validate": "list", "source": ["front", "back"]})
        _add_stages(workbook, result.balance)
        write_table(workbook, "Summary", ("As solved", ""), summary(result))


def _add_stages(workbook: Any, balance: Balance) -> None:
    sheet = write_table(workbook, "Stages", _STAGE_COLUMNS, [])
    network, figure = problem_of(balance).network, workbook.add_format({"num_format": "0.00"})
    for number, stage in enumerate(balance.stages, 1):
        row = number + 1
        front = sum(network.time(network.index[name]) for name in stage.front)
        longest = f"_xlfn.MAXIFS({_TIMES},{_STAGES},A{row})"
        formulas = [
            (f"=MAX(1,ROUNDUP(ROUND({longest}/G{row},9),0))", stage.stations),
            (f"=SUMIFS({_TIMES},{_STAGES},A{row})", stage.load),
            (f"=B{row}*G{row}-C{row}", stage.idle),
            (f"=C{row}/B{row}-F{row}", front / stage.stations),
            (
                f'=SUMIFS({_TIMES},{_STAGES},A{row},{_SIDES},"back")/B{row}',
                (stage.load - front) / stage.stations,
            ),
        ]
        sheet.write_number(number, 0, number)
        for column, (formula, value) in enumerate(formulas, 1):
            sheet.write_formula(
                number, column, formula, figure if column > 1 else None, float(value)
            )
        sheet.write_number(number, 6, float(balance.cycle_time), figure)
    sheet.insert_chart("I2", _chart(workbook, len(balance.stages)))


def _chart(workbook: Any, stages: int) -> Any:
    def series(column: int, **style: object) -> dict[str, object]:
        categories, values = (["Stages", 1, c, stages, c] for c in (0, column))
        return {"name": ["Stages", 0, column], "categories": categories, "values": values, **style}

    chart = workbook.add_chart({"type": "column", "subtype": "stacked"})
    chart.add_series(series(4, fill={"color": "#0072b2"}, gap=30))
    chart.add_series(series(5, fill={"color": "#e69f00"}))
    limit = workbook.add_chart({"type": "line"})
    limit.add_series(series(6, line={"color": "black", "dash_type": "dash", "width": 1.5}))
    chart.combine(limit)
    chart.set_title({"name": "Work of each stage"})
    chart.set_x_axis({"name": "Stage"})
    chart.set_y_axis({"name": "Load per station", "min": 0})
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": 760, "height": 400})
    return chart
