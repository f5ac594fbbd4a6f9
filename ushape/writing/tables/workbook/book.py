"""The workbook's sheets, in their order."""

from pathlib import Path
from typing import Any

from ushape.basics.wording import printable
from ushape.model.balance import problem_of
from ushape.results.figures import Times
from ushape.results.output.record import Output
from ushape.results.output.words import SHARE_NAMES
from ushape.results.result import Result, summary, work_order
from ushape.results.usage import usages_of
from ushape.results.work_order import WorkOrder
from ushape.writing.tables.workbook.assignment import Assignment
from ushape.writing.tables.workbook.categories import add_categories
from ushape.writing.tables.workbook.limits import add_limits
from ushape.writing.tables.workbook.stages import add_stages
from ushape.writing.tables.xlsx import new_workbook, write_table

_ORDER_HEADER = ("Action", "Task", "Description", "From today's stage", "To new stage")


def write_xlsx(result: Result, path: Path) -> None:
    """Write Assignment, Stages and Summary, and between them those that the result calls for."""
    with new_workbook(path) as workbook:
        tasks, stages = Assignment(workbook, result.balance), usages_of(result.balance)
        cells = add_stages(workbook, tasks, stages)
        add_categories(workbook, tasks, stages, cells)
        add_limits(workbook, tasks, stages, cells)
        if problem_of(result.balance).network.machines:
            _add_machines(workbook, result)
        if result.output:
            _add_output(workbook, result.output)
        if order := work_order(result):
            _add_moves(workbook, order)
        _add_summary(workbook, result)


def _add_machines(workbook: Any, result: Result) -> None:
    network = problem_of(result.balance).network
    timed = map(Times.of(network).heading, ("Manual time", "Machine time", "One unit every"))
    rows = [
        (
            *(network.name(machine.task), printable(network.descriptions[machine.task])),
            *(machine.count, network.time(machine.task), machine.time, machine.cycle_time),
            machine.cycle_time / result.cycle_time,
        )
        for machine in network.machines
    ]
    header = ("Task", "Description", "Machines", *timed, "Used")
    write_table(workbook, "Machines", header, rows, {"Used": "0%"})


def _add_output(workbook: Any, output: Output) -> None:
    shares = list(SHARE_NAMES.values())
    rows = [(number, *stage) for number, stage in enumerate(output.stages, 1)]
    write_table(workbook, "Output", ("Stage", *shares), rows, dict.fromkeys(shares, "0.0%"))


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
