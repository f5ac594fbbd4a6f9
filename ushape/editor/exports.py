"""The files that the page offers for download."""

import json
import re
import tempfile
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from pathlib import Path
from queue import SimpleQueue
from typing import Literal, NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.numbers import plain
from ushape.editor.solver.forecast import output_of
from ushape.editor.solver.process import Workers
from ushape.editor.solver.worker import Answer
from ushape.editor.state.columns import further_columns
from ushape.model.rules import ATTRIBUTES
from ushape.projects.file import EXTENSION, project_bytes
from ushape.projects.line import Desk, Line
from ushape.projects.results import result_of
from ushape.results.result import FORMAT
from ushape.writing.files import save

Kind = Literal["project", "report", "workbook", "json", "tasks"]

_ENDINGS: dict[Kind, str] = {
    "project": EXTENSION,
    "report": "-report.html",
    "workbook": "-balance.xlsx",
    "json": "-balance.json",
    "tasks": "-tasks.xlsx",
}
_TABLE_ENDING = re.compile(r"(?i)\.(xls[xmb]?|ods|[ct]sv|txt|json|alb|in2)$")


class Download(NamedTuple):
    name: str
    data: bytes


def export(desk: Desk, name: str, kind: Kind, workers: Workers) -> Download:
    """Return a file of the project with this name. A worker draws it, so Ctrl-C need not wait."""
    file = _TABLE_ENDING.sub("", name) + _ENDINGS[kind]
    if kind == "project":
        return Download(file, project_bytes(desk))
    with tempfile.TemporaryDirectory() as folder:
        path, answers = Path(folder, f"line{_ENDINGS[kind]}"), SimpleQueue[Answer]()
        workers.start("other", partial(write, kind, path, name), desk.line, answers.put)
        if error := answers.get().error:
            raise error
        return Download(file, path.read_bytes())


def write(kind: Kind, path: Path, title: str, line: Line, _report: object = None) -> None:
    """Write a file about a line. Only a feasible one has a workbook."""
    graph = line.brief.graph.copy()
    graph.name = title
    line = replace(line, brief=replace(line.brief, graph=graph))
    output = None
    if kind == "report":
        with suppress(InputError):  # a line that cannot run has a report all the same
            output = output_of(line)
    if kind == "tasks":
        _write_tasks(line, path)
    elif not line.violations:
        save(result_of(line), path, output=output)
    elif kind == "report":
        from ushape.writing.page.html import write_draft

        brief = line.brief
        write_draft(brief.problem, line.plan, path, demand=brief.demand, output=output)
    elif kind == "json":
        path.write_text(json.dumps(_draft(line), indent=1) + "\n", encoding="utf-8")
    else:
        raise InputError(f"only a feasible line has a {kind}; repair this one first")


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
        "limits": brief.limits.stored(),
        **({"demand": brief.demand.options()} if brief.demand else {}),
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
    header = ["Task", "Description", time, "Predecessors", *further]
    if network.study.categories and all(len(parts) == 1 for parts in network.study.parts):
        header.append("Category")
        rows = [[*row, *parts] for row, parts in zip(rows, network.study.parts, strict=True)]
    with new_workbook(path) as workbook:
        write_table(workbook, "Tasks", header, rows)


def _cell(value: object) -> object:
    return Fraction(value) if isinstance(value, Decimal) else value
