"""The yamazumi chart: the work of each stage, stacked against the cycle time."""

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import MaxNLocator

from ushape.basics.numbers import show
from ushape.model.balance import problem_of
from ushape.results.result import Result
from ushape.writing.facts import legs_of
from ushape.writing.pictures import canvas
from ushape.writing.pictures.canvas import INK, MUTED, Pen, mark

_HEADROOM = 1.04
_NARROWEST_STACK = 9.0  # points for a stage, below which its tasks are not told apart
_SIZE = 7.5
_STYLES = (
    {"facecolor": canvas.FRONT_TINT, "edgecolor": canvas.FRONT},
    {"facecolor": canvas.BACK_TINT, "edgecolor": canvas.BACK, "hatch": "//"},
)


def plot_yamazumi(result: Result, ax: Axes | None = None) -> Axes:
    """Draw each stage's tasks as a stack, per station, with front and back told apart.

    Parameters
    ----------
    result : ushape.Result
        What to draw.
    ax : matplotlib.axes.Axes, optional
        Where to draw it. By default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
    """
    picture = YamazumiPicture(result, Pen(problem_of(result.balance).network))
    return picture.draw(ax or canvas.inset(canvas.new_axes(picture.height())))


class YamazumiPicture:
    """A task of a stage with q stations takes 1/q of its time from each."""

    def __init__(self, result: Result, pen: Pen) -> None:
        self.result, self.pen = result, pen
        self.stages, self.legs = result.balance.stages, legs_of(result.balance)
        self.cycle_time = float(result.cycle_time)

    def height(self) -> float:
        """Return the height that suits the picture."""
        return 360.0

    def draw(self, ax: Axes) -> Axes:
        """Draw in as much detail as the axes have room for."""
        width, height = canvas.size_of(ax)
        pitch = width / (len(self.stages) + 0.2)
        canvas.as_chart(ax)
        if pitch < _NARROWEST_STACK:
            keys = self._totals(ax)
        else:
            keys = self._stacks(ax, pitch, height / (_HEADROOM * self.cycle_time))
        ax.set(xlim=(0.4, len(self.stages) + 0.6), ylim=(0, _HEADROOM * self.cycle_time))
        ax.axhline(self.cycle_time, color=INK, lw=1.2, ls="--", zorder=5)
        ax.set_ylabel("Load per station", color=MUTED, size=9)
        self._number_stages(ax, pitch)
        limit = Line2D(
            [], [], color=INK, ls="--", label=f"cycle time {show(self.result.cycle_time)}"
        )
        ax.legend(
            handles=[*keys * (self.result.balance.layout == "u"), limit],
            loc="lower right",
            bbox_to_anchor=(1, 1),
            ncols=3,
            frameon=False,
            fontsize=8,
            borderaxespad=0,
        )
        if width > 420:
            ax.set_title("Work of each stage", loc="left", size=12, color=INK)
        return ax

    def _stacks(self, ax: Axes, pitch: float, points_per_time: float) -> list[Patch]:
        pen, room = self.pen, 0.84 * pitch - 4
        for number, (stage, legs) in enumerate(zip(self.stages, self.legs, strict=True), 1):
            base = 0.0
            for style, tasks in zip(_STYLES, legs, strict=True):
                for task in tasks:
                    time = float(pen.network.time(task) / stage.stations)
                    block = Rectangle((number - 0.42, base), 0.84, time, lw=0.6, gid=mark(task))
                    block.set(**style)
                    ax.add_patch(block)
                    text = pen.fit(pen.label(task) if room > 60 else pen.name(task), _SIZE, room)
                    if time * points_per_time > _SIZE + 3 and (room > 24 or text == pen.name(task)):
                        backing = {"fc": style["facecolor"], "ec": "none", "pad": 0.6}
                        at = (number, base + time / 2)
                        pen.write(ax, at, text, _SIZE, ha="center", bbox=backing, gid=mark(task))
                    base += time
        keys = [Patch(label="front"), Patch(label="back")]
        for key, style in zip(keys, _STYLES, strict=True):
            key.set(**style)
        return keys

    def _totals(self, ax: Axes) -> list[Patch]:
        edges = [number + 0.5 for number in range(len(self.stages) + 1)]
        totals = [float(stage.load_per_station) for stage in self.stages]
        fronts = [
            float(sum(map(self.pen.network.time, front)) / stage.stations)
            for stage, (front, _) in zip(self.stages, self.legs, strict=True)
        ]
        return [
            ax.stairs(fronts, edges, fill=True, color=canvas.FRONT, lw=0, label="front", zorder=2),
            ax.stairs(totals, edges, fill=True, color=canvas.BACK, lw=0, label="back", zorder=1),
        ]

    def _number_stages(self, ax: Axes, pitch: float) -> None:
        """Number the stages, with their parallel stations where there is room."""
        counts = [f"×{stage.stations}" * (stage.stations > 1) for stage in self.stages]
        widest = max(self.pen.width(text, 8) for text in (*counts, str(len(counts))))
        if widest + 2 > pitch:
            ax.xaxis.set_major_locator(MaxNLocator(integer=True))
            ax.set_xlabel("Stage", color=MUTED, size=9)
            return
        labels = [f"{number}\n{count}".strip() for number, count in enumerate(counts, 1)]
        ax.set_xticks(range(1, len(labels) + 1), labels)
        ax.set_xlabel("Stage" + " (× parallel stations)" * any(counts), color=MUTED, size=9)
