"""The files that the page offers for download."""

import json
import tempfile
import threading
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Literal, NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.numbers import plain
from ushape.editor.views.tasks import further_columns
from ushape.model.balance import Balance
from ushape.model.rules import ATTRIBUTES
from ushape.projects.line import Line
from ushape.results.document import limits_document
from ushape.results.result import FORMAT, Result
from ushape.writing.files import save

Kind = Literal["report", "workbook", "json", "tasks"]

_ENDINGS: dict[Kind, str] = {
    "report": "-report.html",
    "workbook": "-balance.xlsx",
    "json": "-balance.json",
    "tasks": "-tasks.xlsx",
}
_drawing = threading.Lock()  # matplotlib keeps its settings in globals


class Download(NamedTuple):
    name: str
    data: bytes


def export(line: Line, kind: Kind) -> Download:
    """Return a file. Only the JSON and the task table can be had of a line with violations."""
    with tempfile.TemporaryDirectory() as folder, _drawing:
        path = Path(folder, f"line{_ENDINGS[kind]}")
        if kind == "tasks":
            _write_tasks(line, path)
        elif not line.violations:
            save(_result(line), path)
        elif kind == "json":
            path.write_text(json.dumps(_draft(line), indent=1) + "\n", encoding="utf-8")
        else:
            raise InputError(f"only a feasible line has a {kind}; repair this one first")
        stem = Path(line.brief.problem.network.title).stem or "line"
        return Download(stem + _ENDINGS[kind], path.read_bytes())


def _result(line: Line) -> Result:
    problem = line.brief.problem
    return Result(
        balance=Balance(problem, line.plan),
        lower_bound=line.bound,
        method="search" if line.proof.stations > line.brief.quick_bound else "check",
        runtime=0,
        certificate=line.proof.certificate,
        moves=line.moves,
    )


def _draft(line: Line) -> dict[str, object]:
    """The keys of a result document that `check` and `--from` read, and no claim beside."""
    brief = line.brief
    return {
        "format": FORMAT,
        "status": "infeasible",
        "violations": [violation.text for violation in line.violations],
        "layout": brief.layout,
        "cycle_time": plain(brief.cycle_time),
        "cycle_time_exact": str(brief.cycle_time),
        "limits": limits_document(brief.limits),
        "stages": [legs._asdict() for legs in line.stages],
    }


def _write_tasks(line: Line, path: Path) -> None:
    """The table as it now is, which is the FILE to check a what-if against."""
    from ushape.writing.tables.xlsx import new_workbook, write_table

    graph, network = line.brief.graph, line.brief.problem.network
    nodes = [node for _, node in graph.nodes(data=True)]
    rules = [rule for rule in ATTRIBUTES if any(rule in node for node in nodes)]
    further = [*rules, *further_columns(line.brief)]
    time = f"Time ({network.unit})" if network.unit else "Time"
    rows = [
        [
            *(name, network.descriptions[task], network.time(task)),
            "; ".join(graph.pred[name]),
            *(_cell(nodes[task].get(column)) for column in further),
        ]
        for task, name in enumerate(graph)
    ]
    with new_workbook(path) as workbook:
        write_table(
            workbook, "Tasks", ["Task", "Description", time, "Predecessors", *further], rows
        )


def _cell(value: object) -> object:
    return Fraction(value) if isinstance(value, Decimal) else value
