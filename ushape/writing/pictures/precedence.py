"""The precedence graph in layers, coloured by stage."""

from itertools import pairwise

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import FancyBboxPatch, Rectangle

from ushape.model.balance import problem_of
from ushape.results.result import Result
from ushape.results.usage import usages_of
from ushape.writing.pictures import canvas
from ushape.writing.pictures.canvas import INK, MUTED, Pen, mark
from ushape.writing.pictures.layering import Layering

_TOP, _MARGIN = 52.0, 12.0
_BOX, _PITCH, _TIGHTEST = 22.0, 44.0, 32.0  # the height of a task, and from layer to layer
_NARROWEST, _WIDEST, _BEND, _GAP = 22.0, 130.0, 5.0, 4.0
_TALLEST, _DOTS_HEIGHT = 1500.0, 700.0
_MOST_BENDS, _MOST_ARCS = 3_000, 6_000
_SIZE = 7.5
_Colour = tuple[float, float, float, float]


def plot_precedence(result: Result, ax: Axes | None = None) -> Axes:
    """Draw the precedence graph from top to bottom, with each task in the colour of its stage.

    Where the axes are too small for boxes, the tasks are dots.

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
    picture = PrecedencePicture(result, Pen(problem_of(result.balance).network))
    return picture.draw(ax or canvas.new_axes(picture.height()))


class PrecedencePicture:
    """Arcs that a longer path implies are left out."""

    def __init__(self, result: Result, pen: Pen) -> None:
        self.pen, self.tasks = pen, range(len(pen.network))
        self.stages, self.is_u = len(result.balance.stages), result.balance.layout == "u"
        self.place = {
            task: (stage, side)
            for stage, usage in enumerate(usages_of(result.balance))
            for side, tasks in enumerate(usage.legs)
            for task in tasks
        }
        self.layering = Layering(pen.network)
        self.routed = self.layering.bends <= _MOST_BENDS
        if self.routed:
            self.layering.add_bends()

    def height(self) -> float:
        """Return the height that suits the picture."""
        height = min(_TALLEST, _TOP + _PITCH * self.layering.depth)
        return height if self._box_width(canvas.WIDTH, height) else min(height + 40, _DOTS_HEIGHT)

    def draw(self, ax: Axes) -> Axes:
        """Draw in as much detail as the axes have room for."""
        width, height = canvas.as_drawing_board(ax)
        box = self._box_width(width, height)
        layering = self.layering if box else Layering(self.pen.network)
        room, pitch = width - 2 * _MARGIN, (height - _TOP) / layering.depth
        slot = box + _GAP if box else room / max(map(len, layering.rows()))
        widths = [slot if node in self.tasks else _BEND for node in range(len(layering.layer))]
        x = [_MARGIN + centre for centre in layering.arrange(widths, room)]
        y = [_TOP + pitch * (layer + 0.4) for layer in layering.layer]
        self._arcs(ax, layering, x, y, _BOX / 2 if box else 0)
        if box:
            for task in self.tasks:
                self._box(ax, task, (x[task], y[task]), box)
        else:
            colours = [self._colour(self.place[task][0]) for task in self.tasks]
            size = min(9, max(1.5, 0.75 * min(slot, pitch)))
            ax.scatter(x, y, s=size**2, c=colours, linewidths=0, zorder=3)
        self._key(ax, width, bool(box))
        return ax

    def _box_width(self, width: float, height: float) -> float:
        """Return the width of a task's box, or 0 if there is no room for boxes."""
        if not self.routed or (height - _TOP) / self.layering.depth < _TIGHTEST:
            return 0
        fits = min(
            14 + max(self.pen.width(self.pen.label(t)[:60], _SIZE) for t in self.tasks), _WIDEST
        )
        fits = max(fits, 46)
        for row in self.layering.rows():
            if tasks := sum(node in self.tasks for node in row):
                fits = min(fits, (width - 2 * _MARGIN - _BEND * (len(row) - tasks)) / tasks - _GAP)
        return fits if fits >= _NARROWEST else 0

    def _arcs(
        self, ax: Axes, layering: Layering, x: list[float], y: list[float], half: float
    ) -> None:
        """Arcs run straight down through a layer, and sideways only between two layers."""
        if len(layering.routes) > _MOST_ARCS:
            return
        lines = [
            [
                end
                for a, b in pairwise(route)
                for end in ((x[a], y[a] + half), (x[b], y[b] - half - bool(half) * 4))
            ]
            for route in layering.routes
        ]
        ax.add_collection(
            LineCollection(lines, color=MUTED, lw=0.6 if half else 0.4, alpha=0.8 if half else 0.55)
        )
        if half:
            heads = sorted({route[-1] for route in layering.routes})
            tips = [y[task] - half - 2.5 for task in heads]
            ax.scatter([x[task] for task in heads], tips, s=16, marker="v", c=MUTED, linewidths=0)

    def _box(self, ax: Axes, task: int, centre: tuple[float, float], width: float) -> None:
        pen, (x, y), (stage, side) = self.pen, centre, self.place[task]
        red, green, blue, _ = colour = self._colour(stage)
        shape = "square,pad=0" if side else "round,pad=0,rounding_size=7"
        corner, edge = (x - width / 2, y - _BOX / 2), INK if side else "none"
        ax.add_patch(FancyBboxPatch(corner, width, _BOX, shape, fc=colour, ec=edge, gid=mark(task)))
        ink = "black" if 0.3 * red + 0.59 * green + 0.11 * blue > 0.45 else "white"
        style = {"ha": "center", "color": ink, "gid": mark(task)}
        text = pen.label(task) if width > 60 else pen.name(task)
        pen.write(
            ax, (x, y - 4), pen.directed(pen.fit(text, _SIZE, width - 5), task), _SIZE, **style
        )
        pen.write(ax, (x, y + 5.5), f"{'stage ' if width > 40 else 's'}{stage + 1}", 6, **style)

    def _colour(self, stage: int) -> _Colour:
        """Viridis rises evenly in lightness, so the order of stages shows without colour vision."""
        return colormaps["viridis"](0.1 + 0.88 * stage / max(1, self.stages - 1))

    def _key(self, ax: Axes, width: float, boxes: bool) -> None:
        pen, steps = self.pen, min(self.stages, 30)
        pen.write(ax, (_MARGIN, 14), "Precedence, from top to bottom", 12)
        pen.write(ax, (_MARGIN, 35), "stage 1", 8, color=MUTED)
        for step in range(steps):
            colour = self._colour(round(step * (self.stages - 1) / max(1, steps - 1)))
            ax.add_patch(
                Rectangle((48 + 120 * step / steps, 30), 120 / steps, 9, color=colour, lw=0.2)
            )
        remark = "  ·  round: front  ·  square: back" if boxes and self.is_u else ""
        remark += "  ·  too many arcs to draw" if len(self.layering.routes) > _MOST_ARCS else ""
        pen.write(ax, (173, 35), pen.fit(f"{self.stages}{remark}", 8, width - 180), 8, color=MUTED)
