"""A simulated output in the plant's terms, as the terminal, the report and the editor say it."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from fractions import Fraction

from ushape.basics.numbers import show
from ushape.basics.units import seconds_per
from ushape.basics.wording import counted, listed, printable
from ushape.results.display import aligned, labelled
from ushape.results.output.record import Output, Rung, StageTime, shift_number

SHARE_NAMES = {
    "working": "Working",
    "walking": "Walking",
    "machine": "Waiting for a machine",
    "starved": "Starved",
    "blocked": "Blocked",
}
_LONGEST_IN_SECONDS = 600
_NOISE = 1e-9  # of floating point, which must not turn 100% into 99%


def as_text(output: Output, labels: Sequence[str] = ()) -> str:
    """Return where each stage's time goes, then the figures, then the assumptions.

    `labels` are the stages' own names, if they have some.
    """
    columns = {"Stage": [str(number) for number in range(1, len(output.stages) + 1)]}
    if labels and list(labels) != columns["Stage"]:
        columns["Name"] = list(map(printable, labels))
    columns["Stations"] = list(map(str, output.stations))
    for name in shares_present(output):
        columns[SHARE_NAMES[name]] = [f"{getattr(stage, name):.1%}" for stage in output.stages]
    rows = [tuple(columns), *zip(*columns.values(), strict=True)]
    paragraph = textwrap.wrap(assumptions(output), 96)
    return "\n".join([*aligned(rows), "", *labelled(figures(output)), "", *paragraph])


def shares_present(output: Output) -> list[str]:
    """Return the fields of `StageTime` that say something about this line."""
    return [
        name
        for name in StageTime._fields
        if name not in ("walking", "machine") or any(getattr(s, name) for s in output.stages)
    ]


def share_made(output: Output) -> str:
    """Return the share of the demand, as '97%'."""
    return _percent(output.share)


def in_brief(output: Output) -> str:
    """Return '97% of the demand: 13.2 units an hour'."""
    share = f"{share_made(output)} of the demand"
    hourly = output.units_per_hour
    return share if hourly is None else f"{share}: {_figure(hourly)} units an hour"


def figures(output: Output) -> list[tuple[str, str]]:
    """Return the figures as (name, value) pairs."""
    busiest = output.stages[output.bottleneck - 1]
    lead_time = _duration(output.lead_time, output.unit)
    pairs = [
        ("Output", _verdict(output)),
        ("Ladder", output.ladder and f"{ladder(output)}; simulated, so not proved the fewest"),
        ("Pace", _pace(output)),
        ("Shift", _shift(output)),
        ("Bottleneck", f"stage {output.bottleneck}, which is busy {busiest.busy:.1%} of the time"),
        ("In process", f"{_figure(output.work_in_process)} units, with a lead time of {lead_time}"),
        ("Buffer", _buffers(output)),
        ("Launch order", _launch_order(output)),
    ]
    return [(name, value) for name, value in pairs if isinstance(value, str)]


def ladder(output: Output) -> str:
    """Return the lines that were tried in order to meet the demand."""
    return steps(output.ladder)


def steps(rungs: Iterable[Rung]) -> str:
    """Return '12 stations make 97%, 13 make 106%'."""
    phrases: list[str] = []
    for rung in rungs:
        stations = f"{rung.stations:,}" if phrases else counted(rung.stations, "station")
        verb = "makes" if rung.stations == 1 else "make"
        doubt = " (too close to be sure)" if rung.share >= 1 and not rung.meets_demand else ""
        phrases.append(f"{stations} {verb} {_percent(rung.share)}{doubt}")
    return ", ".join(phrases)


def assumptions(output: Output) -> str:
    """Return what the simulation takes for granted, in one paragraph."""
    variation, running = output.conditions.variation, output.shift.running_share
    independent = "Task times are independent and gamma distributed"
    if variation:
        times = f"{independent}, with a deviation of {show(100 * variation)}% of the mean."
    elif output.spread is not None:
        times = f"{independent}, with the deviations in {printable(output.spread)}."
    else:
        times = "Task times are fixed."
    if running == 1:
        stops = "There are no breakdowns and no rework."
    else:
        stops = f"Every stop is in the OEE: the whole line runs {show(100 * running)}% of the time."
    return (
        f"{times} A place is the front or the back of a stage. A finished unit stays on its bench "
        "until there is room for it. People with two places serve them by turns, and nobody helps "
        f"a neighbour. Parts never run out, and a shift begins with the line filled. {stops}"
    )


def _verdict(output: Output) -> str:
    low, high = (_percent(end / output.demand, 1) for end in output.interval)
    text = f"{_percent(output.share, 1)} of the demand, simulated"
    if low != high:
        text += f" (95% interval: {low} to {high})"
    return text if output.precise else f"{text}; the run was cut short"


def _pace(output: Output) -> str:
    hour = output.shift.running_hour(output.unit)
    if hour is None:
        made, asked = (_duration(1 / rate, output.unit) for rate in (output.rate, output.demand))
        return f"one unit every {made}; the demand is one every {asked}"
    return f"{_units_in(output, hour, 'an hour')}; the demand is {_figure(output.demand * hour)}"


def _shift(output: Output) -> str | None:
    running = output.shift.running_time(output.unit)
    if running is None or output.chance is None:
        return None
    made = _units_in(output, running, f"in {output.shift.available_text(output.unit)}")
    due = shift_number(output.shift, output.unit, output.asked_cycle_time)
    return f"{made}; the chance of making {due:,} is {_chance(output.chance)}"


def _units_in(output: Output, running: Fraction, span: str) -> str:
    low, high = (_figure(end * running) for end in output.interval)
    text = f"{_figure(output.rate * running)} units {span}"
    return text if low == high else f"{text} ({low} to {high})"


def _buffers(output: Output) -> str:
    def size(buffer: int) -> str:
        return counted(buffer, "unit") if buffer else "none"

    others = [
        f"{_percent(rate / output.demand)} with {size(buffer)}"
        for buffer, rate in output.other_buffers.items()
    ]
    text = f"{size(output.buffer)} between two places"
    return f"{text}; the line would make {listed(others)}" if others else text


def _launch_order(output: Output) -> str | None:
    if not output.launch_order:
        return None
    order = ", ".join(map(printable, output.launch_order))
    if len(output.launch_order) == output.launch_period:
        return f"{order}, and again"
    return f"{order}, ...; it repeats after {output.launch_period:,} units"


def _duration(time: float, unit: str | None) -> str:
    if seconds_per(unit) == 1 and time >= _LONGEST_IN_SECONDS:
        return f"{_figure(time / 60)} min"
    return f"{_figure(time)} {printable(unit)}" if unit else _figure(time)


def _chance(chance: float) -> str:
    """It is an estimate, so it has no decimals."""
    if chance < 0.01:
        return "below 1%"
    return "above 99%" if chance > 0.99 else f"about {_percent(chance)}"


def _percent(share: float, places: int = 0) -> str:
    """It is rounded down, so that 100% is never said of less."""
    steps = 10**places
    return f"{math.floor(100 * steps * share + _NOISE) / steps:,.{places}f}%"


def _figure(number: float) -> str:
    """Write a measured number with three digits, and with one decimal up to 1,000."""
    if not number:
        return "0"
    places = 0 if number >= 1000 else max(1, 2 - math.floor(math.log10(number)))
    return f"{number:,.{places}f}"
