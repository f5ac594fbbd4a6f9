"""What the pictures share: colours, and users' text that is measured and stays text."""

import logging
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from ushape.basics.wording import printable
from ushape.model.network import Network
from ushape.results.figures import Times
from ushape.writing.pictures.fonts import families_for

WIDTH = 660.0  # of a picture that is given no axes, in points
RIGHT = 16.0  # the margin beside a chart

# Okabe and Ito's blue and orange, which differ for every kind of colour vision.
FRONT, BACK = "#0072b2", "#e69f00"
FRONT_TINT, BACK_TINT = "#cfe6f5", "#fbe5b5"
ALERT, FRESH = "#d55e00", "#009e73"  # their vermilion and green
ALERT_TINT, FRESH_TINT = "#fbd9c2", "#c8eee1"
INK, MUTED, FAINT, RULE, PAPER = "#1d2329", "#57606a", "#8c959f", "#c4cad1", "#f1f3f5"

_RIGHT_TO_LEFT, _END_OF_DIRECTION = "\N{RIGHT-TO-LEFT EMBEDDING}", "\N{POP DIRECTIONAL FORMATTING}"
_ORDERS_LETTERS = matplotlib.__version_info__ >= (3, 11)  # earlier ones write all from the left

_log = logging.getLogger("ushape")


class Pen:
    """Writes a network's text. With `anywhere`, for a viewer that brings fonts of its own."""

    def __init__(self, network: Network, anywhere: bool = False, more: Iterable[str] = ()) -> None:
        self.network, self.times = network, Times.of(network)
        texts = [*map(str, network.ids), *network.descriptions, network.title, self.times.unit]
        texts += [*network.limits.models, *network.study.categories, *more]
        self._families, self._missing = families_for(map(printable, texts))
        self._anywhere = anywhere
        self._advance = cache(self._measure)
        if self._missing and not anywhere:
            _log.info("no installed font has some characters; .svg and .html files show them all")

    def clean(self, text: str) -> str:
        """Return text on one line, with a box for each character that cannot be drawn."""
        text = printable(text)
        if self._missing and not self._anywhere:
            return "".join("□" if char in self._missing else char for char in text)
        return text

    def directed(self, line: str, task: int | None = None) -> str:
        """Mark a line as right to left, if it is, or if its task's description is.

        Unmarked, the brackets and numbers of Arabic or Hebrew come out in the wrong places.
        """
        whole = line if task is None else self.network.descriptions[task] or line
        if whole.isascii() or not (self._anywhere or _ORDERS_LETTERS):
            return line
        directions = map(unicodedata.bidirectional, whole)
        first = next((one for one in directions if one in ("L", "R", "AL")), "L")
        return line if first == "L" else f"{_RIGHT_TO_LEFT}{line}{_END_OF_DIRECTION}"

    def name(self, task: int) -> str:
        """Return a task's id."""
        return self.clean(str(self.network.ids[task]))

    def description(self, task: int) -> str:
        """Return a task's description."""
        return self.clean(self.network.descriptions[task])

    def heading(self, title: str) -> str:
        """Return the title of a scale of time, with the unit."""
        return self.clean(self.times.heading(title))

    def label(self, task: int) -> str:
        """Return a task's id and description."""
        return f"{self.name(task)}  {self.description(task)}".strip()

    def width(self, text: str, size: float) -> float:
        """Return the width of a text in points, erring on the wide side."""
        return size * sum(map(self._advance, text))

    def fit(self, text: str, size: float, room: float) -> str:
        """Return the text, cut off with an ellipsis if it is wider than `room`."""
        if len(text) < 500 and self.width(text, size) <= room:
            return text
        used = self.width("…", size)
        for length, char in enumerate(text):
            used += size * self._advance(char)
            if used > room:
                return text[:length].rstrip() + "…"
        return text

    def wrap(self, tasks: Iterable[int], size: float, room: float) -> list[list[int]]:
        """Deal the ids of tasks into lines, each at most `room` wide."""
        lines: list[list[int]] = []
        used = room
        for task in tasks:
            width = min(room, self.width(self.name(task), size) + size)
            if used + width > room:
                lines.append([])
                used = 0
            lines[-1].append(task)
            used += width
        return lines

    def style(self, size: float, colour: str = INK) -> dict[str, Any]:
        """Return the properties of text that is shown as it is, with no markup."""
        literal = {"parse_math": False, "usetex": False}
        return {"size": size, "color": colour, "family": self._families, **literal}

    def write(self, ax: Axes, at: Sequence[float], text: str, size: float, **style: Any) -> None:
        """Write text at a place."""
        ax.text(at[0], at[1], text, **{"va": "center", **self.style(size), **style})

    def legend(self, ax: Axes, keys: Sequence[Artist]) -> None:
        """Put a chart's legend in a row above its right corner."""
        legend = ax.legend(
            handles=keys,
            loc="lower right",
            bbox_to_anchor=(1, 1),
            ncols=len(keys) if size_of(ax)[0] > 420 else 3,
            frameon=False,
            fontsize=8,
            borderaxespad=0,
            columnspacing=1.2,
            handletextpad=0.5,
        )
        for text in legend.get_texts():
            text.set(**self.style(8))

    def _measure(self, char: str) -> float:
        if char in self._missing or is_wide(char):
            return 1.05
        font = FontProperties(family=self._families, size=100)
        padded, bare = (
            text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]
            for text in (f"|{char}|", "||")
        )
        return max(0.0, float(padded - bare)) / 98


def is_wide(char: str) -> bool:
    """Return whether a character is of a script that fills a square and uses no spaces."""
    return unicodedata.east_asian_width(char) in ("W", "F")


def mark(task: int) -> str:
    """Return the id by which the report finds a task's shapes in an SVG picture."""
    return f"task-{task}"


def new_axes(height: float) -> Axes:
    """Return axes that fill a new pyplot figure, `height` points tall."""
    from matplotlib import pyplot

    return pyplot.figure(figsize=(WIDTH / 72, height / 72)).add_axes((0, 0, 1, 1))


def size_of(ax: Axes) -> tuple[float, float]:
    """Return the width and height of axes in points."""
    box, points = ax.get_window_extent(), 72 / ax.figure.dpi
    return float(box.width * points), float(box.height * points)


def as_drawing_board(ax: Axes) -> tuple[float, float]:
    """Make the axes count points from the top left corner, and return their size."""
    width, height = size_of(ax)
    ax.set(xlim=(0, width), ylim=(height, 0))
    ax.set_axis_off()
    return width, height


def as_chart(ax: Axes) -> None:
    """Give axes the plain look of our charts."""
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(MUTED)
    ax.tick_params(colors=MUTED, labelsize=8)


def inset(ax: Axes, right: float = RIGHT) -> Axes:
    """Shrink axes, to leave room around them for a chart's title and scales."""
    (width, height), box = size_of(ax), ax.get_position()
    across, up = box.width / width, box.height / height
    left, bottom = box.x0 + 64 * across, box.y0 + 48 * up
    ax.set_position((left, bottom, box.width - (64 + right) * across, box.height - 88 * up))
    return ax
