"""One yamazumi chart, whatever it compares."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from ushape.results.usage import Usage
from ushape.writing.pictures import canvas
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
    def height(self) -> float:
        """The time per station."""
        return float(sum(block.time for block in self.blocks) / self.stations)


def blocks_of(stage: Usage, *times: Callable[[int], Fraction]) -> list[Block]:
    """Return the front, the walk and the back, by one set of task times or one for each leg."""
    front, back = stage.legs
    return [
        *(Block("front", times[0](task), task) for task in front),
        *[Block("walk", stage.walk)] * bool(stage.walk),
        *(Block("back", times[-1](task), task) for task in back),
    ]


@dataclass(frozen=True)
class Chart:
    """Bars against the cycle time, and against the peak if there is one."""

    pen: Pen
    title: str
    bars: Sequence[Bar]
    cycle_time: Fraction
    peak: Fraction | None = None  # as a time
    notes: str = ""  # what the bars' notes are

    @property
    def top(self) -> float:
        """The highest thing in the chart."""
        return max(float(self.peak or self.cycle_time), *(bar.height for bar in self.bars))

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
        keys = [*keys * (len(keys) > 1), *self._margins(ax, pitch), *self._limits(ax)]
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
                ax.add_artist(Rectangle(corner, _BAR, time, lw=0.6, gid=gid, **_STYLES[block.kind]))
                room = (_BAR * pitch - 1, time * points_per_time - 1)
                self._label(ax, block, (place, base + time / 2), room, gid)
                base += time
        return [Patch(label=kind, **_STYLES[kind]) for kind in self._kinds()]

    def _label(
        self, ax: Axes, block: Block, at: Sequence[float], room: Sequence[float], gid: str | None
    ) -> None:
        pen, task, style = self.pen, block.task, _STYLES[block.kind]
        words = (block.kind, "") if task is None else (pen.name(task), pen.description(task))
        if label := label_for(pen, *words, *room):
            backing = {"fc": style["facecolor"], "ec": "none", "pad": 0}  # over hatching and limits
            pen.write(
                ax,
                at,
                "\n".join(label.lines),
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
        for kind in self._kinds():
            times = (sum(b.time for b in bar.blocks if b.kind == kind) for bar in self.bars)
            above = [
                base + float(time / bar.stations)
                for base, time, bar in zip(below, times, self.bars, strict=True)
            ]
            style = {"color": _STYLES[kind]["edgecolor"], "lw": 0, "label": kind}
            keys.append(ax.stairs(above, edges, baseline=below, fill=True, **style))
            below = above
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
        limits = (
            ("cycle time", self.cycle_time, "--", INK),
            ("peak", self.peak, ":", canvas.ALERT),
        )
        return [
            ax.axhline(
                float(time),
                color=colour,
                lw=1.2,
                ls=dashes,
                zorder=2.5,
                label=self.pen.clean(f"{name} {self.pen.times.exact(time)}"),
            )
            for name, time, dashes, colour in limits
            if time
        ]

    def _name_stages(self, ax: Axes, pitch: float) -> None:
        """Name the stages, with their parallel stations and their notes where there is room."""
        pen, bars = self.pen, self.bars
        names = [pen.fit(pen.clean(bar.name), 8, max(pitch - 2, 48)) for bar in bars]
        counts = [f"×{bar.stations}" * (bar.stations > 1) for bar in bars]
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
            title += " (× parallel stations)" * any(counts) + f", and {self.notes}" * noted
        else:
            step = math.ceil((max(pen.width(name, 8) for name in names) + 10) / pitch)
            step = step if step < 3 else 5 * math.ceil(step / 5)
            places = range(step, len(bars) + 1, step)
            ax.set_xticks(places, names[step - 1 :: step], **pen.style(8, MUTED))
        ax.set_xlabel(title, color=MUTED, size=9)
