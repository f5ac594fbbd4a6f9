"""The line seen from above."""

from collections.abc import Sequence
from typing import Literal

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Circle, FancyArrowPatch, PathPatch, Rectangle
from matplotlib.path import Path

from ushape.basics.wording import counted
from ushape.model.balance import Stage, problem_of
from ushape.results.result import Result
from ushape.results.usage import usages_of
from ushape.writing.facts import headline
from ushape.writing.pictures import canvas
from ushape.writing.pictures.canvas import INK, MUTED, PAPER, RULE, Pen, mark

_Detail = Literal["descriptions", "ids", "bars"]

_TOP, _BOTTOM, _MARGIN, _GAP = 66.0, 44.0, 12.0, 7.0
_SIZE, _LINE = 8.5, 12.0  # of the text of tasks
_MIDDLE = 150.0  # the width of the aisle, where the stations are drawn
_DOTS_A_ROW, _MOST_DOTS = 10, 60
_TALLEST, _BARS_HEIGHT = 1500.0, 760.0
_COLOURS = ((canvas.FRONT, canvas.FRONT_TINT), (canvas.BACK, canvas.BACK_TINT))


def plot_line(result: Result, ax: Axes | None = None) -> Axes:
    """Draw the line from above: each stage across both legs, with its stations and tasks.

    Where the axes are too small for the descriptions it shows ids, and then only bars.

    Parameters
    ----------
    result : ushape.Result
        What to draw.
    ax : matplotlib.axes.Axes, optional
        Where to draw it. By default a new figure of a fitting size.

    Returns
    -------
    matplotlib.axes.Axes
    """
    picture = LinePicture(result, Pen(problem_of(result.balance).network))
    return picture.draw(ax or canvas.new_axes(picture.height()))


class LinePicture:
    """The front leg runs down the left, and the back leg up the right."""

    def __init__(self, result: Result, pen: Pen) -> None:
        self.result, self.pen = result, pen
        self.stages = result.balance.stages
        self.legs = [stage.legs for stage in usages_of(result.balance)]
        self.sides = 2 if result.balance.layout == "u" else 1

    def height(self) -> float:
        """Return the height that suits the picture."""
        detail, rows = self._rows(canvas.WIDTH, _TALLEST)
        return _BARS_HEIGHT if detail == "bars" else _TOP + sum(rows) + _BOTTOM

    def draw(self, ax: Axes) -> Axes:
        """Draw in as much detail as the axes have room for."""
        width, height = canvas.as_drawing_board(ax)
        detail, rows = self._rows(width, height)
        leg = self._leg_width(width)
        lefts = (_MARGIN, width - _MARGIN - leg)[: self.sides]
        title = self.pen.clean(headline(self.result))
        self.pen.write(ax, (_MARGIN, 14), self.pen.fit(title, 12, width - 24), 12)
        self._flow(ax, [left + leg / 2 for left in lefts], _TOP + sum(rows))
        if detail == "bars":
            self._bars(ax, lefts, leg, rows[0])
            return ax
        top = _TOP
        for number, (stage, legs, row) in enumerate(zip(self.stages, self.legs, rows, strict=True)):
            across = self.sides * leg + _MIDDLE + 8
            ax.add_patch(
                Rectangle((_MARGIN - 4, top), across, row - _GAP, fc=PAPER, ec=RULE, lw=0.6)
            )
            self._stations(
                ax, number + 1, stage, (_MARGIN + leg + _MIDDLE / 2, top + (row - _GAP) / 2)
            )
            for side, left in enumerate(lefts):
                if legs[side]:
                    edge, fill = _COLOURS[side]
                    box = Rectangle(
                        (left, top + 3), leg, row - _GAP - 6, fc=fill, ec=edge, zorder=3
                    )
                    ax.add_patch(box)
                    self._tasks(ax, legs[side], detail, box)
            top += row
        return ax

    def _leg_width(self, width: float) -> float:
        return max(20.0, (width - 2 * _MARGIN - _MIDDLE) / self.sides)

    def _rows(self, width: float, height: float) -> tuple[_Detail, list[float]]:
        """Return the most detail that fits, and the height of each stage."""
        room, space = self._leg_width(width) - 12, height - _TOP - _BOTTOM
        details: list[_Detail] = ["descriptions"] if any(self.pen.network.descriptions) else []
        for detail in (*details, "ids") if room > 60 and len(self.stages) * 30 < space else ():
            rows = [
                _GAP
                + max(
                    18 + 11 * _dot_rows(stage),
                    *(12 + _LINE * len(self._lines(tasks, detail, room)) for tasks in legs),
                )
                for stage, legs in zip(self.stages, self.legs, strict=True)
            ]
            if sum(rows) <= space + 0.01:
                return detail, rows
        return "bars", [max(space, 1) / len(self.stages)] * len(self.stages)

    def _lines(self, tasks: list[int], detail: str, room: float) -> list[list[int]]:
        return self.pen.wrap(tasks, _SIZE, room) if detail == "ids" else [[task] for task in tasks]

    def _flow(self, ax: Axes, centres: Sequence[float], bottom: float) -> None:
        """Draw the conveyor, with its arrows in and out."""

        def arrow(x: float, start: float, end: float, colour: str, words: str) -> None:
            head = FancyArrowPatch((x, start), (x, end), arrowstyle="-|>", shrinkA=0, shrinkB=0)
            head.set(color=colour, lw=2.5, mutation_scale=16)
            ax.add_patch(head)
            self.pen.write(ax, (x + 10, (start + end) / 2), words, 9, color=MUTED)

        first, last, bend = centres[0], centres[-1], bottom + _BOTTOM - 14
        arrow(first, 32, _TOP - 3, canvas.FRONT, "in: front" if self.sides == 2 else "in")
        points, codes = [(first, _TOP), (first, bottom)], [Path.MOVETO, Path.LINETO]
        if self.sides == 2:
            arrow(last, _TOP - 3, 32, canvas.BACK, "out: back")
            points += [(first, bend), (first + 30, bend), (last - 30, bend)]
            points += [(last, bend), (last, bottom), (last, _TOP)]
            codes += [Path.CURVE3, Path.CURVE3, Path.LINETO] * 2
            ax.plot((first + last) / 2, bend, ">", color=MUTED, ms=9, zorder=3)
        else:
            arrow(first, bottom, bend, canvas.FRONT, "out")
        ax.add_patch(PathPatch(Path(points, codes), fc="none", ec=RULE, lw=5, zorder=2))

    def _stations(self, ax: Axes, number: int, stage: Stage, centre: tuple[float, float]) -> None:
        """Draw a dot for each station, and say how busy they are."""
        x, y = centre[0], centre[1] - 5.5 * _dot_rows(stage)
        busy = float(1 - stage.idle / (stage.stations * self.result.cycle_time))
        words = f"Stage {number}: {counted(stage.stations, 'station')}, {busy:.0%}"
        size = min(8, 8 * (_MIDDLE - 8) / self.pen.width(words, 8))
        self.pen.write(ax, (x, y), words, size, ha="center")
        dots = min(stage.stations, _MOST_DOTS)
        for dot in range(dots):
            row, column = divmod(dot, _DOTS_A_ROW)
            in_row = min(_DOTS_A_ROW, dots - row * _DOTS_A_ROW)
            at = (x + 12 * (column - (in_row - 1) / 2), y + 11.5 + 11 * row)
            if dot == dots - 1 and stage.stations > dots:
                self.pen.write(ax, at, "…", 9, ha="center")
            else:
                ax.add_patch(Circle(at, 4.2, fc=INK, ec="none"))

    def _tasks(self, ax: Axes, tasks: list[int], detail: _Detail, box: Rectangle) -> None:
        pen, room = self.pen, box.get_width() - 12
        lines = self._lines(tasks, detail, room)
        y = box.get_y() + (box.get_height() - _LINE * (len(lines) - 1)) / 2
        for line in lines:
            x = box.get_x() + 6
            for task in line:
                if detail == "ids":
                    text = pen.fit(pen.name(task), _SIZE, room)
                else:
                    time = pen.clean(pen.times(pen.network.time(task)))
                    text = pen.fit(pen.label(task), _SIZE, room - pen.width(time, _SIZE) - 8)
                    pen.write(ax, (x + room, y), time, _SIZE, ha="right", color=MUTED, zorder=4)
                pen.write(ax, (x, y), pen.directed(text, task), _SIZE, gid=mark(task), zorder=4)
                x += pen.width(text, _SIZE) + _SIZE
            y += _LINE

    def _bars(self, ax: Axes, lefts: Sequence[float], leg: float, row: float) -> None:
        """Draw each stage as bars: its work on either leg, and its stations between them."""
        network, most = self.pen.network, max(stage.stations for stage in self.stages)
        thickness = 0.8 * row if row > 3 else row

        def bars(centre: float, widths: Sequence[float], colour: str) -> None:
            shapes = []
            for number, width in enumerate(widths):
                left, top = centre - width / 2, _TOP + number * row
                right, bottom = left + width, top + thickness
                shapes.append([(left, top), (right, top), (right, bottom), (left, bottom)])
            ax.add_collection(PolyCollection(shapes, fc=colour, ec="none", zorder=3))

        for side, left in enumerate(lefts):
            work = [sum(map(network.time, legs[side])) for legs in self.legs]
            room = [stage.stations * self.result.cycle_time for stage in self.stages]
            shares = [float(w / r) for w, r in zip(work, room, strict=True)]
            bars(left + leg / 2, [leg * share for share in shares], _COLOURS[side][0])
        middle = _MARGIN + leg + _MIDDLE / 2
        bars(middle + 30, [min(8, 60 / most) * stage.stations for stage in self.stages], INK)
        for number in range(0, len(self.stages), 10 * int(3 / row + 1) if row < 12 else 1):
            at = (middle - 8, _TOP + (number + 0.4) * row)
            self.pen.write(ax, at, f"Stage {number + 1}", 8, ha="right", color=MUTED)
        self.pen.write(ax, (middle + 30, _TOP - 12), "stations", 8, ha="center", color=MUTED)
        key = "A bar's width is the share of the stage's time spent on that leg."
        across = self.sides * leg + _MIDDLE
        at = (_MARGIN + across / 2, _TOP + row * len(self.stages) + _BOTTOM - 5)
        self.pen.write(ax, at, self.pen.fit(key, 7, across), 7, ha="center", color=MUTED)


def _dot_rows(stage: Stage) -> int:
    return -(-min(stage.stations, _MOST_DOTS) // _DOTS_A_ROW)
