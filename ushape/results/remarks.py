"""Sentences about a line that the summary and the report share."""

from collections.abc import Iterator

from ushape.basics.demand import Demand
from ushape.basics.numbers import show
from ushape.basics.wording import counted, listed, printable
from ushape.model.balance import Balance, problem_of
from ushape.results.figures import percent, units_made
from ushape.results.usage import kinds_needed, least_chance, usages_of


def on_demand(balance: Balance, demand: Demand) -> str | None:
    """Say how many units were asked for in which time."""
    if demand.units is None:
        return None
    available = demand.available_text(problem_of(balance).network.unit)
    return f"{demand.demand} {'unit' if demand.units == 1 else 'units'} in {available}"


def on_capacity(balance: Balance, demand: Demand) -> str | None:
    """Say what the line makes at its cycle time, in an hour and in the available time."""
    unit, rates = problem_of(balance).network.unit, []
    if hour := demand.running_hour(unit):
        rates.append(f"{units_made(hour / balance.cycle_time)} an hour")
    if shift := demand.running_time(unit):
        rates.append(f"{units_made(shift / balance.cycle_time)} in {demand.available_text(unit)}")
    if rates and demand.oee is not None:
        rates.append(f"at an OEE of {show(100 * demand.running_share)}%")
    return ", ".join(rates) or None


def on_crossings(balance: Balance, least: int | None) -> str | None:
    """Say how many stages use both legs; `least` is the bound on that, if the line was tidied."""
    count = balance.crossings
    if not count:
        return None if least is None or balance.layout != "u" else "no stage works on both legs"
    crossing = f"{counted(count, 'stage')} work{'s' * (count == 1)} on both legs"
    if least is None:
        return f"{crossing}; solving with --tidy looks for fewer"
    if least == count:
        return f"{crossing}, proved the fewest"
    return f"{crossing}, not proved the fewest" + f"; no fewer than {least:,} will do" * (least > 0)


def on_straight_line(balance: Balance, stations: int | None) -> str | None:
    """Say what the U saves, if the fewest `stations` of a straight line are known."""
    if stations is None or balance.layout != "u":
        return None
    needs, saved = (
        f"a straight line needs {counted(stations, 'station')}",
        stations - balance.stations,
    )
    if saved < 0:
        return needs
    return f"{needs}, so the U saves {saved:,}" if saved else f"{needs} too, so the U saves none"


def on_limits(balance: Balance) -> Iterator[tuple[str, str]]:
    """Yield the limits, the lowest chance and the machines needed, as (name, value) pairs."""
    network = problem_of(balance).network
    limits = network.limits
    if not limits:
        return
    for place, phrase in enumerate(limits.describe(network.unit)):
        yield "" if place else "Limits", phrase
    stages = usages_of(balance)
    if limits.spread is not None:
        chance, stage = least_chance(stages)
        yield "On time", f"{percent(chance)} of cycles at the worst stage, stage {stage}"
    for column in limits.max_kinds:
        needed = kinds_needed(stages, column)
        each = listed(f"{kind.total:,} × {kind.label}" for kind in needed) or "none"
        yield "Needed", f"{printable(column)}, {sum(k.total for k in needed):,} in all: {each}"
