"""Stations and efficiency against the cycle time."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, PercentFormatter

from ushape.model.balance import problem_of
from ushape.results.result import Result
from ushape.writing.pictures import canvas

HEIGHT = 380.0
_MOST_MARKERS = 80


def plot_sweep(results: Sequence[Result], ax: Axes | None = None) -> Axes:
    """Draw the stations, their bound where it is not met, and the efficiency by cycle time.

    Parameters
    ----------
    results : sequence of ushape.Result
        Results for one network at several cycle times. If all of them are shortest cycle
        times, the picture shows the units an hour by the number of stations.
    ax : matplotlib.axes.Axes, optional
        Where to draw them. By default a new figure.

    Returns
    -------
    matplotlib.axes.Axes
    """
    ax = ax or canvas.inset(canvas.new_axes(HEIGHT), right=64)
    canvas.as_chart(ax)
    marker = "o" if len(results) <= _MOST_MARKERS else ""
    if results and all(result.objective == "cycle_time" for result in results):
        results = sorted(results, key=_stations_asked)
        places: list[float] = list(map(_stations_asked, results))
        lines = _pace_by_stations(ax, results, places, marker)
    else:
        results = sorted(results, key=lambda result: result.cycle_time)
        places = [float(result.cycle_time) for result in results]
        lines = _stations_by_cycle_time(ax, results, places, marker)
    ax.grid(axis="y", color=canvas.PAPER)

    right = ax.twinx()
    shares = [result.balance.efficiency for result in results]
    lines += right.plot(
        places, shares, "--", color=canvas.BACK, marker=marker, ms=3, label="efficiency"
    )
    canvas.as_chart(right)
    right.spines["right"].set(visible=True, color=canvas.MUTED)
    right.set_ylim(0, 1.04)
    right.yaxis.set_major_formatter(PercentFormatter(1))
    right.set_ylabel("Efficiency", color=canvas.MUTED, size=9)
    ax.legend(
        handles=lines, loc="lower right", bbox_to_anchor=(1, 1), ncols=3, frameon=False, fontsize=8
    )
    return ax


def _stations_by_cycle_time(
    ax: Axes, results: Sequence[Result], cycle_times: list[float], marker: str
) -> list[Line2D]:
    steps: dict[str, Any] = {"drawstyle": "steps-post", "color": canvas.FRONT}
    stations = [result.stations for result in results]
    lines = ax.plot(cycle_times, stations, marker=marker, ms=4, lw=2, label="stations", **steps)
    if any(result.status != "optimal" for result in results):
        bounds = [float(result.lower_bound) for result in results]
        lines += ax.plot(cycle_times, bounds, ls=":", label="lower bound", **steps)
    ax.set_ylim(bottom=0, top=1.08 * max(stations, default=1))
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    if results:
        pen = canvas.Pen(problem_of(results[0].balance).network)
        ax.set_xlabel(pen.heading("Cycle time"), **pen.style(9, canvas.MUTED))
    ax.set_ylabel("Stations", color=canvas.MUTED, size=9)
    return lines


def _pace_by_stations(
    ax: Axes, results: Sequence[Result], stations: list[float], marker: str
) -> list[Line2D]:
    """Draw the units an hour or, where the unit of time is not known, the cycle time."""
    pen = canvas.Pen(problem_of(results[0].balance).network)
    name = "Units an hour" if results[0].units_per_hour else pen.heading("Cycle time")
    paces = [float(result.units_per_hour or result.cycle_time) for result in results]
    label = "units an hour" if results[0].units_per_hour else "cycle time"
    lines = ax.plot(stations, paces, marker=marker, ms=4, lw=2, color=canvas.FRONT, label=label)
    ax.set_ylim(bottom=0, top=1.08 * max(paces))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set_xlabel("Stations allowed", color=canvas.MUTED, size=9)
    ax.set_ylabel(name, **pen.style(9, canvas.MUTED))
    return lines


def _stations_asked(result: Result) -> int:
    return result.stations_asked or result.stations
