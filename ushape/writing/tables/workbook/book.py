"""The workbook's sheets, in their order."""

from pathlib import Path
from typing import Any

from ushape.basics.wording import printable
from ushape.results.result import Result, summary, work_order
from ushape.results.usage import usages_of
from ushape.results.work_order import WorkOrder
from ushape.writing.tables.workbook.assignment import Assignment
from ushape.writing.tables.workbook.limits import add_limits
from ushape.writing.tables.workbook.stages import add_stages
from ushape.writing.tables.xlsx import new_workbook, write_table

_ORDER_HEADER = ("Action", "Task", "Description", "From today's stage", "To new stage")


def write_xlsx(result: Result, path: Path) -> None:
    """Write Assignment, Stages and Summary, and between them the sheets for limits and moves."""
    with new_workbook(path) as workbook:
        tasks, stages = Assignment(workbook, result.balance), usages_of(result.balance)
        add_limits(workbook, tasks, stages, add_stages(workbook, tasks, stages))
        if order := work_order(result):
            _add_moves(workbook, order)
        _add_summary(workbook, result)


def _add_moves(workbook: Any, order: WorkOrder) -> None:
    rows: list[tuple[str, ...]] = [
        (step.action, step.name, step.description, *step[-2:]) for step in order.steps
    ]
    rows += [("open stage", "", "", "", str(stage + 1)) for stage in order.moves.opened]
    rows += [("close stage", "", "", order.labels[stage], "") for stage in order.moves.closed]
    write_table(workbook, "Moves", _ORDER_HEADER, rows).activate()


def _add_summary(workbook: Any, result: Result) -> None:
    rows = [("Warning", printable(warning)) for warning in result.warnings] + summary(result)
    if result.unit:
        rows.append(("Unit of time", printable(result.unit)))
    sheet = write_table(workbook, "Summary", ("As solved", ""), rows, wrap=True)
    if result.warnings:  # whoever is sent the file sees them first
        sheet.set_tab_color("#d55e00")
        sheet.activate()
