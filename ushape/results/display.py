"""How a balance and its summary show themselves, in a terminal and in a notebook."""

import html
import textwrap
from collections.abc import Hashable, Iterable, Iterator, Sequence

from ushape.basics.numbers import show
from ushape.basics.wording import printable
from ushape.model.balance import Balance, Stage, problem_of
from ushape.model.network import Network

_HEADINGS = ("Stage", "Stations", "Load", "Idle")
_TASKS_WIDTH = 60


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Return rows of figures as lines, with each column set flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]


def labelled(pairs: Sequence[tuple[str, str]]) -> list[str]:
    """Return (name, value) pairs as lines, with the values under each other."""
    width = max(len(name) for name, _ in pairs)
    return [f"{name:{width}}  {value}" for name, value in pairs]


def as_text(balance: Balance, summary: Sequence[tuple[str, str]]) -> str:
    """Return the table of stages, then the summary."""
    network, stages = problem_of(balance).network, balance.stages
    heading, *rows = aligned([_HEADINGS, *_figures(stages)])
    lines = [f"{heading}  Tasks"]
    for row, stage in zip(rows, stages, strict=True):
        first, *more = list(_task_lines(network, stage)) or ["(none)"]
        lines += [f"{row}  {first}", *(f"{' ' * len(row)}  {line}" for line in more)]
    return "\n".join([*lines, "", *labelled(summary)])


def as_html(balance: Balance, summary: Sequence[tuple[str, str]]) -> str:
    """Return the summary and the table of stages as an HTML fragment."""

    def row(tag: str, cells: Iterable[str]) -> str:
        # Notebooks typeset what stands between two dollar signs, unless an element parts them.
        texts = (html.escape(cell).replace("$", "<span>$</span>") for cell in cells)
        return f"<tr>{''.join(f'<{tag}>{text}</{tag}>' for text in texts)}</tr>"

    stages = balance.stages
    figures = "".join(row("td", pair) for pair in summary)
    body = "".join(
        row("td", [*cells, _joined(stage.front), _joined(stage.back)])
        for cells, stage in zip(_figures(stages), stages, strict=True)
    )
    heading = row("th", [*_HEADINGS, "Front", "Back"])
    return f"<table>{figures}</table><table><thead>{heading}</thead><tbody>{body}</tbody></table>"


def _figures(stages: Sequence[Stage]) -> list[list[str]]:
    return [
        [str(number), str(stage.stations), show(stage.load), show(stage.idle)]
        for number, stage in enumerate(stages, 1)
    ]


def _task_lines(network: Network, stage: Stage) -> Iterator[str]:
    """Yield a line for each task if they have descriptions, else a paragraph for each leg."""
    for side, ids in (("front", stage.front), ("back", stage.back)):
        tasks = [network.index[name] for name in ids]
        if any(network.descriptions):
            lines = [_described(network, task) for task in tasks]
        else:
            lines = textwrap.wrap(
                _joined(ids), _TASKS_WIDTH, break_long_words=False, break_on_hyphens=False
            )
        for number, line in enumerate(lines):
            yield f"{'' if number else side:5}  {line}"


def _described(network: Network, task: int) -> str:
    words = [network.name(task), printable(network.descriptions[task])]
    return f"{'  '.join(filter(None, words))} ({show(network.time(task))})"


def _joined(ids: Iterable[Hashable]) -> str:
    return ", ".join(map(printable, ids))
