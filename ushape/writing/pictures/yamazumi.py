"""The yamazumi chart: the work of each stage, stacked against the cycle time."""

from typing import Self

from matplotlib.axes import Axes

from ushape.basics.errors import InputError
from ushape.basics.wording import listed, quoted
from ushape.model.balance import problem_of
from ushape.results.result import Result
from ushape.results.usage import usages_of
from ushape.writing.pictures import canvas
from ushape.writing.pictures.bars.chart import Chart
from ushape.writing.pictures.bars.subjects import line_chart, model_chart, model_charts, move_charts
from ushape.writing.pictures.canvas import Pen

_ALONE, _ONE_OF_SEVERAL = 400.0, 290.0  # the height of a chart


def plot_yamazumi(result: Result, ax: Axes | None = None, *, model: str | None = None) -> Axes:
    """Draw each stage's tasks as a stack, per station, with front, walk and back told apart.

    Parameters
    ----------
    result : ushape.Result
        What to draw.
    ax : matplotlib.axes.Axes, optional
        Where to draw it. By default a new figure.
    model : str, optional
        On a line with several models, draw this one's times and not their weighted means.

    Returns
    -------
    matplotlib.axes.Axes
    """
    pen = Pen(problem_of(result.balance).network)
    models = list(pen.network.quantities.models)
    if model is None:
        chart = line_chart(usages_of(result.balance), pen)
    elif model in models:
        chart = model_chart(result, pen, model)
    else:
        made = listed(map(quoted, models)) or "none"
        raise InputError(f"the line makes no model {quoted(model)}; it has {made}")
    return chart.draw(ax or canvas.inset(canvas.new_axes(_ALONE), chart.right))


class YamazumiPicture:
    """Charts one below the other, on one scale."""

    def __init__(self, charts: list[Chart]) -> None:
        self.charts = charts

    @classmethod
    def of_line(cls, result: Result, pen: Pen) -> Self:
        """The line as it was balanced."""
        return cls([line_chart(usages_of(result.balance), pen)])

    @classmethod
    def of_models(cls, result: Result, pen: Pen) -> Self:
        """Each model, and the worst pair."""
        return cls(model_charts(result, pen))

    @classmethod
    def of_moves(cls, result: Result, pen: Pen) -> Self:
        """Today's line, and the new one."""
        return cls(move_charts(result, pen))

    def height(self) -> float:
        """Return the height that suits the picture."""
        return _ONE_OF_SEVERAL * len(self.charts) if self.charts[1:] else _ALONE

    def draw(self, ax: Axes) -> Axes:
        """Share the axes' room among the charts."""
        ax.set_axis_off()
        box, top = ax.get_position(), max(chart.top for chart in self.charts)
        each = box.height / len(self.charts)
        for place, chart in enumerate(self.charts, 1):
            part = ax.figure.add_axes((box.x0, box.y1 - place * each, box.width, each))
            chart.draw(canvas.inset(part, chart.right), top)
        return ax
