"""How a balance and its summary show themselves, in a terminal and in a notebook."""

import html
import textwrap
from collections.abc import Hashable, Iterable, Iterator, Sequence

from ushape.basics.wording import printable
from ushape.model.balance import Balance, Stage, problem_of
from ushape.model.network import Network
from ushape.results.figures import Times, percent
from ushape.results.usage import usages_of
from ushape.results.work_order import WorkOrder

Pairs = Sequence[tuple[str, str]]

_ORDER_HEADINGS = ("Action", "Task", "From today's stage", "To new stage")
_TASKS_WIDTH = 60


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Return rows of figures as lines, with each column set flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]


def labelled(pairs: Pairs) -> list[str]:
    """Return (name, value) pairs as lines, with the values under each other."""
    width = max(len(name) for name, _ in pairs)
    return [f"{name:{width}}  {value}" for name, value in pairs]


def as_text(balance: Balance, summary: Pairs, order: WorkOrder | None) -> str:
    """Return the table of stages, then the summary, then the work order."""
    network, stages = problem_of(balance).network, balance.stages
    heading, *rows = aligned(_figures(balance, order))
    lines = [f"{heading}  Tasks"]
    for row, stage in zip(rows, stages, strict=True):
        first, *more = list(_task_lines(network, stage)) or ["(none)"]
        lines += [f"{row}  {first}", *(f"{' ' * len(row)}  {line}" for line in more)]
    lines += ["", *labelled(summary)]
    if order and (order.steps or order.stage_changes):
        lines += ["", "Work order", *order.stage_changes, *_flush_left(_steps(order))]
    return "\n".join(lines)


def as_html(balance: Balance, summary: Pairs, order: WorkOrder | None) -> str:
    """Return the summary, the work order and the table of stages as an HTML fragment."""

    def row(tag: str, cells: Iterable[str]) -> str:
        # Notebooks typeset what stands between two dollar signs, unless an element parts them.
        texts = (html.escape(cell).replace("$", "<span>$</span>") for cell in cells)
        return f"<tr>{''.join(f'<{tag}>{text}</{tag}>' for text in texts)}</tr>"

    def table(heading: Sequence[str], *rows: Sequence[str]) -> str:
        head = f"<thead>{row('th', heading)}</thead>" if heading else ""
        return f"<table>{head}<tbody>{''.join(row('td', cells) for cells in rows)}</tbody></table>"

    legs = [("Front", "Back"), *((_joined(s.front), _joined(s.back)) for s in balance.stages)]
    stages = [(*cells, *ids) for cells, ids in zip(_figures(balance, order), legs, strict=True)]
    changes = [("Stages", change) for change in order.stage_changes] if order else []
    steps = table(*_steps(order)) if order and order.steps else ""
    return table((), *summary, *changes) + steps + table(*stages)


def _figures(balance: Balance, order: WorkOrder | None) -> list[tuple[str, ...]]:
    """Return the headings and a row for each stage, with only the columns that say something."""
    network, stages = problem_of(balance).network, balance.stages
    times, limits = Times.of(network), network.limits
    usages = usages_of(balance) if limits else []
    columns = {"Stage": [str(number) for number in range(1, len(stages) + 1)]}
    if order:
        columns["Today"] = [order.origins.get(stage, "-") for stage in range(len(stages))]
    columns["Stations"] = [str(stage.stations) for stage in stages]
    columns["Load"] = [times.bare(stage.load) for stage in stages]
    if limits.crossing:
        columns["Walk"] = [times.bare(usage.walk) for usage in usages]
    columns["Idle"] = [times.bare(stage.idle) for stage in stages]
    if limits.spread is not None:
        columns["On time"] = [percent(usage.holding.chance or 0) for usage in usages]
    return [tuple(columns), *zip(*columns.values(), strict=True)]


def _steps(order: WorkOrder) -> list[Sequence[str]]:
    rows = [
        (step.action, f"{step.name}  {step.description}".rstrip(), step.source, step.target)
        for step in order.steps
    ]
    return [_ORDER_HEADINGS, *rows] if rows else []


def _flush_left(rows: Sequence[Sequence[str]]) -> list[str]:
    """A rare long cell pushes its own row out, not all the others."""
    widths = [min(_TASKS_WIDTH, max(map(len, column))) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _task_lines(network: Network, stage: Stage) -> Iterator[str]:
    """Yield a line for each task if they have descriptions, else a paragraph for each leg."""
    times, described = Times.of(network), any(network.descriptions)
    for side, ids in (("front", stage.front), ("back", stage.back)):
        tasks = [network.index[name] for name in ids]
        if described:
            lines = [
                f"{_described(network, task)} ({times.bare(network.time(task))})" for task in tasks
            ]
        else:
            lines = textwrap.wrap(
                _joined(ids), _TASKS_WIDTH, break_long_words=False, break_on_hyphens=False
            )
        for number, line in enumerate(lines):
            yield f"{'' if number else side:5}  {line}"


def _described(network: Network, task: int) -> str:
    words = [network.name(task), printable(network.descriptions[task])]
    return "  ".join(filter(None, words))


def _joined(ids: Iterable[Hashable]) -> str:
    return ", ".join(map(printable, ids))
