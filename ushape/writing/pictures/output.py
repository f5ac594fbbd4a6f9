"""Where each stage's time goes in a simulation."""

from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator, PercentFormatter

from ushape.results.output import words
from ushape.results.output.record import Output
from ushape.writing.pictures import canvas
from ushape.writing.pictures.canvas import INK, MUTED, Pen

_HEIGHT = 300.0
_NARROWEST_BAR, _NARROWEST_LABELLED = 6.0, 24.0  # points for a stage
_LEAST_LABELLED = 0.055  # of the time; a smaller part has no room for its figure
_STYLES: dict[str, dict[str, Any]] = {
    "working": {"facecolor": canvas.FRONT_TINT, "edgecolor": canvas.FRONT},
    "walking": {"facecolor": canvas.RULE, "edgecolor": MUTED},
    "machine": {"facecolor": canvas.FRESH_TINT, "edgecolor": canvas.FRESH, "hatch": ".."},
    "starved": {"facecolor": "white", "edgecolor": canvas.FAINT},
    "blocked": {"facecolor": canvas.ALERT_TINT, "edgecolor": canvas.ALERT, "hatch": "//"},
}


class OutputPicture:
    """A bar of 100% for each stage."""

    def __init__(self, output: Output, pen: Pen) -> None:
        self.output, self.pen = output, pen

    def height(self) -> float:
        """Return the height that suits the picture."""
        return _HEIGHT

    def draw(self, ax: Axes) -> Axes:
        """Draw in as much detail as the axes have room for."""
        stages, pen = self.output.stages, self.pen
        canvas.as_chart(canvas.inset(ax))
        pitch = canvas.size_of(ax)[0] / (len(stages) + 0.2)
        keys: list[Artist] = []
        below = [0.0] * len(stages)
        for kind in words.shares_present(self.output):
            shares = [getattr(stage, kind) for stage in stages]
            self._layer(ax, kind, shares, below, pitch)
            below = [base + share for base, share in zip(below, shares, strict=True)]
            keys.append(Patch(label=words.SHARE_NAMES[kind].lower(), **_STYLES[kind]))
        ax.set(xlim=(0.4, len(stages) + 0.6), ylim=(0, 1.01))
        ax.yaxis.set_major_formatter(PercentFormatter(1))
        if pitch < _NARROWEST_LABELLED:
            ax.xaxis.set_major_locator(MaxNLocator(integer=True))
        else:
            names = [
                f"{number}\n×{stations}" if stations > 1 else str(number)
                for number, stations in enumerate(self.output.stations, 1)
            ]
            ax.set_xticks(range(1, len(stages) + 1), names)
        ax.set_xlabel(f"Stage; the bottleneck is {self.output.bottleneck}", color=MUTED, size=9)
        ax.set_ylabel("Share of the time", color=MUTED, size=9)
        ax.set_title("Where each stage's time goes", loc="left", pad=20, **pen.style(12))
        pen.legend(ax, keys)
        return ax

    def _layer(
        self, ax: Axes, kind: str, shares: list[float], below: list[float], pitch: float
    ) -> None:
        places, style = range(1, len(shares) + 1), _STYLES[kind]
        if pitch < _NARROWEST_BAR:
            tops = [base + share for base, share in zip(below, shares, strict=True)]
            edges = [place + 0.5 for place in range(len(shares) + 1)]
            ax.stairs(tops, edges, baseline=below, fill=True, lw=0, **style)
            return
        ax.bar(places, shares, 0.8, below, lw=0.6, **style)
        backing = {"fc": style["facecolor"], "ec": "none", "pad": 0.5}
        for place, share, base in zip(places, shares, below, strict=True):
            if pitch >= _NARROWEST_LABELLED and share >= _LEAST_LABELLED:
                at = (place, base + share / 2)
                self.pen.write(ax, at, f"{share:.0%}", 7, ha="center", color=INK, bbox=backing)
