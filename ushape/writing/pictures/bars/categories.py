"""The colours of a yamazumi chart whose work has categories, and their key."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.patches import Patch, Rectangle

from ushape.writing.pictures.canvas import Pen, mark
from ushape.writing.pictures.colours import category_colours

KEY_WIDTH = 150.0  # points beside the chart
_KEY_TEXT = 88.0  # of those are for a name
_MOST_KEYS = 16
_VEIL = (1, 1, 1, 0.6)


class Categories:
    """Paints each task in the colours of its categories."""

    def __init__(self, pen: Pen) -> None:
        self._pen, self.parts = pen, pen.network.study.parts
        self.colours = category_colours(pen.network.study.categories)

    def fill(self, ax: Axes, task: int, block: Rectangle) -> None:
        """Share a task's block among its categories, from the bottom up."""
        left, base = block.get_xy()
        for category, share in self.parts[task].items():
            height, colour = block.get_height() * float(share), self.colours[category]
            piece = Rectangle((left, base), block.get_width(), height, fc=colour, lw=0)
            piece.set_gid(mark(task))
            ax.add_artist(piece)
            base += height

    def backing(self, task: int) -> str | tuple[float, ...]:
        """Return the colour behind a task's label. Several colours must show through it."""
        first, *others = self.parts[task]
        return _VEIL if others else self.colours[first]

    def add_key(self, ax: Axes) -> None:
        """List the largest beside the chart, each with its share of all the work."""
        pen, shares = self._pen, self._pen.network.category_shares()
        largest = sorted(shares, key=lambda name: -shares[name])[:_MOST_KEYS]
        names = [name for name in shares if name in largest]
        labels = [
            f"{float(shares[name]):.0%} {pen.directed(pen.fit(pen.clean(name), 8, _KEY_TEXT))}"
            for name in names
        ]
        patches = [Patch(fc=self.colours[name]) for name in names]
        place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1, 1), "handlelength": 1}
        legend = Legend(ax, patches, labels, frameon=False, fontsize=8, **place)
        for label in legend.get_texts():
            label.set(**pen.style(8))
        ax.add_artist(legend).set_clip_on(False)
