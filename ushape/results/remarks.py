"""Sentences about a line that the summary and the report share."""

import math
from collections.abc import Iterator, Mapping
from decimal import Decimal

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
    figure = f"{Decimal(show(demand.units)):,f}"
    return f"{figure} {'unit' if demand.units == 1 else 'units'} in {available}"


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
    crossing = f"{counted(count, 'stage')} {'works' if count == 1 else 'work'} on both legs"
    if least is None:
        return f"{crossing}; solving with --tidy looks for fewer"
    if least == count:
        return f"{crossing}, proved the fewest"
    bound = f"; no fewer than {least:,} will do" if least else ""
    return f"{crossing}, not proved the fewest{bound}"


def on_straight_line(balance: Balance, stations: int | None) -> str | None:
    """Say what the U saves, if the fewest `stations` of a straight line are known."""
    if stations is None or balance.layout != "u":
        return None
    needs = f"a straight line needs {counted(stations, 'station')}"
    saved = stations - balance.stations
    if saved < 0:
        return needs
    return f"{needs}, so the U saves {saved:,}" if saved else f"{needs} too, so the U saves none"


def choice_may_save(balance: Balance) -> bool:
    """Return whether the paper's rule leaves more stations than the total time needs."""
    problem = problem_of(balance)
    return not problem.by_choice and balance.stations > _stations_for_the_work(balance)


def on_choice(balance: Balance, found: Mapping[int, int]) -> str | None:
    """Point to `--max-parallel`. `found` has the stations that were found with it, if any."""
    if not choice_may_save(balance):
        return None
    savings, fewest = [], balance.stations
    for most, stations in found.items():
        if stations < fewest:
            savings.append(f"--max-parallel {most} needs only {counted(stations, 'station')}")
            fewest = stations
    if savings:
        return ", and ".join(savings)
    if found:
        return f"no fewer stations were found with --max-parallel {max(found)}"
    needed = counted(_stations_for_the_work(balance), "station")
    return (
        f"the work alone needs {needed}; --max-parallel may save some, with more parallel stations"
    )


def _stations_for_the_work(balance: Balance) -> int:
    return max(1, math.ceil(sum(stage.load for stage in balance.stages) / balance.cycle_time))


def on_limits(balance: Balance, simulated: bool = False) -> Iterator[tuple[str, str]]:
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
        if not simulated:
            yield "", "this chance is for one stage; `ushape simulate` gives the output of the line"
    for column in network.quantities.kinds:
        needed = kinds_needed(stages, column)
        each = listed(f"{kind.total:,} × {kind.label}" for kind in needed) or "none"
        yield "Needed", f"{printable(column)}, {sum(k.total for k in needed):,} in all: {each}"
