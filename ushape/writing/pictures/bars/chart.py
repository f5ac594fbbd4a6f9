"""One yamazumi chart, whatever it compares."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from ushape.model.problem import Problem
from ushape.results.usage import Usage
from ushape.writing.pictures import canvas
from ushape.writing.pictures.bars.categories import KEY_WIDTH, Categories
from ushape.writing.pictures.bars.labels import LEADING, label_for
from ushape.writing.pictures.canvas import INK, MUTED, Pen, mark

_HEADROOM = 1.04
_NARROWEST_STACK = 9.0  # points for a stage, below which its tasks are not told apart
_BAR = 0.88  # of a stage's width
_STYLES: dict[str, dict[str, Any]] = {  # by the kind of a block, which the legend names
    "front": {"facecolor": canvas.FRONT_TINT, "edgecolor": canvas.FRONT},
    "walk": {"facecolor": canvas.RULE, "edgecolor": MUTED},
    "back": {"facecolor": canvas.BACK_TINT, "edgecolor": canvas.BACK, "hatch": "//"},
    "stays": {"facecolor": canvas.PAPER, "edgecolor": canvas.FAINT},
    "moves": {"facecolor": canvas.ALERT_TINT, "edgecolor": canvas.ALERT, "hatch": "//"},
    "new": {"facecolor": canvas.FRESH_TINT, "edgecolor": canvas.FRESH, "hatch": ".."},
}


class Block(NamedTuple):
    """A task, or the walk between the legs."""

    kind: str
    time: Fraction
    task: int | None = None


class Bar(NamedTuple):
    """A stage. With q stations, each block takes 1/q of its time from each."""

    name: str
    blocks: Sequence[Block] = ()
    stations: int = 1
    note: str = ""  # under its name
    reach: Fraction | None = None  # its time with the margin for an on-time chance

    @property
    def time(self) -> Fraction:
        """The time of all its blocks."""
        return sum((block.time for block in self.blocks), Fraction(0))

    @property
    def height(self) -> float:
        """The time per station."""
        return float(self.time / self.stations)


def blocks_of(stage: Usage, *times: Callable[[int], Fraction]) -> list[Block]:
    """Return the front, the walk and the back, by one set of task times or one for each leg."""
    front, back = stage.legs
    return [
        *(Block("front", times[0](task), task) for task in front),
        *([Block("walk", stage.walk)] if stage.walk else []),
        *(Block("back", times[-1](task), task) for task in back),
    ]


@dataclass(frozen=True)
class Chart:
    """Bars against the cycle time, and against the peak if there is one."""

    pen: Pen
    title: str
    bars: Sequence[Bar]
    problem: Problem
    peak: Fraction | None = None  # as a time
    notes: str = ""  # what the bars' notes are
    may_overrun: bool = False  # so a bar above the cycle time is no overload
    categories: Categories | None = None

    @property
    def cycle_time(self) -> Fraction:
        """The time that each station has."""
        return self.problem.in_units(self.problem.cycle_time)

    @property
    def right(self) -> float:
        """The points that the chart needs to its right."""
        return KEY_WIDTH if self.categories else canvas.RIGHT

    @property
    def top(self) -> float:
        """The highest thing in the chart."""
        highest = max(bar.height for bar in self.bars)
        if highest > float(self.cycle_time) and not self.may_overrun:
            highest *= _HEADROOM  # for the figure of the overload
        return max(float(self.peak or self.cycle_time), highest)

    def draw(self, ax: Axes, top: float | None = None) -> Axes:
        """Draw in as much detail as the axes have room for, on a scale that reaches `top`."""
        pen, top = self.pen, _HEADROOM * (top or self.top)
        width, height = canvas.size_of(ax)
        pitch = width / (len(self.bars) + 0.2)
        canvas.as_chart(ax)
        if pitch < _NARROWEST_STACK:
            keys = self._totals(ax)
        else:
            keys = self._stacks(ax, pitch, height / top)
        if len(keys) == 1:
            keys = []
        keys += [*self._margins(ax, pitch), *self._overloads(ax, pitch), *self._limits(ax)]
        if self.categories:
            self.categories.add_key(ax)
        ax.set(xlim=(0.4, len(self.bars) + 0.6), ylim=(0, top))
        ax.set_ylabel(pen.heading("Load per station"), **pen.style(9, MUTED))
        self._name_stages(ax, pitch)
        pen.legend(ax, keys)
        room = width - sum(pen.width(str(key.get_label()), 8) + 30 for key in keys)
        if width > 420:  # beside the legend, or above it
            pad = 6 if pen.width(self.title, 12) < room else 20
            ax.set_title(pen.fit(self.title, 12, width), loc="left", pad=pad, **pen.style(12))
        return ax

    def _kinds(self) -> list[str]:
        present = {block.kind for bar in self.bars for block in bar.blocks}
        return [kind for kind in _STYLES if kind in present]

    def _stacks(self, ax: Axes, pitch: float, points_per_time: float) -> list[Artist]:
        for place, bar in enumerate(self.bars, 1):
            base = 0.0
            for block in (block for block in bar.blocks if block.time):
                time = float(block.time / bar.stations)
                gid = None if block.task is None else mark(block.task)
                corner = (place - _BAR / 2, base)
                box = Rectangle(corner, _BAR, time, lw=0.6, gid=gid, **self._style(block.kind))
                if self.categories and block.task is not None:
                    self.categories.fill(ax, block.task, box)
                ax.add_artist(box)
                room = (_BAR * pitch - 1, time * points_per_time - 1)
                self._label(ax, block, (place, base + time / 2), room, gid)
                base += time
        return [Patch(label=kind, **self._style(kind)) for kind in self._kinds()]

    def _style(self, kind: str) -> dict[str, Any]:
        """Where the colours are the categories', only the hatching tells the legs apart."""
        if self.categories and kind != "walk":
            return _STYLES[kind] | {"facecolor": "none", "edgecolor": INK}
        return _STYLES[kind]

    def _label(
        self, ax: Axes, block: Block, at: Sequence[float], room: Sequence[float], gid: str | None
    ) -> None:
        pen, task, style = self.pen, block.task, _STYLES[block.kind]
        words = (block.kind, "") if task is None else (pen.name(task), pen.description(task))
        if label := label_for(pen, *words, *room):
            backing = {"fc": style["facecolor"], "ec": "none", "pad": 0}  # over hatching and limits
            if self.categories and task is not None:
                backing["fc"] = self.categories.backing(task)
            pen.write(
                ax,
                at,
                "\n".join(pen.directed(line, task) for line in label.lines),
                label.size,
                ha="center",
                rotation=90 * label.turned,
                linespacing=LEADING,
                bbox=backing,
                gid=gid,
            )

    def _totals(self, ax: Axes) -> list[Artist]:
        edges = [place + 0.5 for place in range(len(self.bars) + 1)]
        keys: list[Artist] = []
        below = [0.0] * len(self.bars)
        for label, colour, share_of in self._layers():
            times = (sum(b.time * share_of(b) for b in bar.blocks) for bar in self.bars)
            above = [
                base + float(time / bar.stations)
                for base, time, bar in zip(below, times, self.bars, strict=True)
            ]
            layer = ax.stairs(above, edges, baseline=below, fill=True, color=colour, lw=0)
            if label:
                layer.set_label(label)
                keys.append(layer)
            below = above
        return keys

    def _layers(self) -> Iterator[tuple[str, str, Callable[[Block], Fraction | int]]]:
        """Yield each layer of the totals: its name in the legend, colour, and share of a block."""
        parts = self.pen.network.study.parts

        def of_category(category: str) -> Callable[[Block], Fraction | int]:
            return lambda block: 0 if block.task is None else parts[block.task].get(category, 0)

        def of_kind(kind: str) -> Callable[[Block], int]:
            return lambda block: int(block.kind == kind)

        if self.categories:
            for category, colour in self.categories.colours.items():
                yield "", colour, of_category(category)
        for kind in self._kinds():
            if kind == "walk" or not self.categories:
                yield kind, _STYLES[kind]["edgecolor"], of_kind(kind)

    def _overloads(self, ax: Axes, pitch: float) -> list[Artist]:
        """Frame what stands above the cycle time, and say how much work that is."""
        pen, cycle_time = self.pen, float(self.cycle_time)
        style: dict[str, Any] = {"fc": (*to_rgb(canvas.ALERT), 0.35), "ec": canvas.ALERT, "lw": 2}
        keys: list[Artist] = []
        for place, bar in enumerate(self.bars, 1):
            excess = bar.time - bar.stations * self.cycle_time
            if excess > 0 and not self.may_overrun:
                corner = (place - _BAR / 2, cycle_time)
                ax.add_artist(Rectangle(corner, _BAR, bar.height - cycle_time, zorder=2, **style))
                keys = [Patch(label="overload", **style)]
                if pen.width(text := f"+{pen.times.bare(excess)}", 8) <= pitch:
                    at = (place, bar.height)
                    pen.write(ax, at, text, 8, ha="center", va="bottom", color=canvas.ALERT)
        return keys

    def _margins(self, ax: Axes, pitch: float) -> list[Artist]:
        """Draw a whisker from each bar up to its time with the margin."""
        reaches = [
            (place, bar.height, float(bar.reach / bar.stations))
            for place, bar in enumerate(self.bars, 1)
            if bar.reach
        ]
        if not reaches:
            return []
        places, lows, highs = zip(*reaches, strict=True)
        ax.vlines(places, lows, highs, color=canvas.ALERT, lw=min(1.2, pitch / 2))
        ax.plot(places, highs, "_", color=canvas.ALERT, ms=min(10, pitch / 2), mew=1.2)
        return [Line2D([], [], color=canvas.ALERT, marker="|", ms=9, ls="", label="margin")]

    def _limits(self, ax: Axes) -> list[Artist]:
        times = self.pen.times
        limits = [(f"cycle time {times.cycle_time(self.problem)}", self.cycle_time, "--", INK)]
        if self.peak:
            limits.append((f"peak {times.exact(self.peak)}", self.peak, ":", canvas.ALERT))
        return [
            ax.axhline(
                float(time),
                color=colour,
                lw=1.2,
                ls=dashes,
                zorder=2.5,
                label=self.pen.clean(name),
            )
            for name, time, dashes, colour in limits
        ]

    def _name_stages(self, ax: Axes, pitch: float) -> None:
        """Name the stages, with their parallel stations and their notes where there is room."""
        pen, bars = self.pen, self.bars
        names = [pen.fit(pen.clean(bar.name), 8, max(pitch - 2, 48)) for bar in bars]
        counts = [f"×{bar.stations}" if bar.stations > 1 else "" for bar in bars]
        notes = [pen.clean(bar.note) for bar in bars]

        def fits(texts: Sequence[str], size: float = 8) -> bool:
            return max(pen.width(text, size) for text in texts) + 2 <= pitch

        title = "Stage"
        if fits([*names, *counts]):
            beside = [f"{name} {count}".strip() for name, count in zip(names, counts, strict=True)]
            noted = any(notes) and fits(beside) and fits(notes, 7)
            rows = zip(beside, notes, strict=True) if noted else zip(names, counts, strict=True)
            labels = ["\n".join(row).strip() for row in rows]
            size = 7 if noted and not fits(notes) else 8
            ax.set_xticks(range(1, len(bars) + 1), labels, **pen.style(size, MUTED))
            if any(counts):
                title += " (× parallel stations)"
            if noted:
                title += f", and {self.notes}"
        else:
            step = math.ceil((max(pen.width(name, 8) for name in names) + 10) / pitch)
            step = step if step < 3 else 5 * math.ceil(step / 5)
            places = range(step, len(bars) + 1, step)
            ax.set_xticks(places, names[step - 1 :: step], **pen.style(8, MUTED))
        ax.set_xlabel(title, color=MUTED, size=9)
