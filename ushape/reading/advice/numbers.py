"""What several columns of numbers are to each other: readings, parts of a time, or models."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, pairwise
from statistics import median

from ushape.basics.wording import listed
from ushape.model.limits import limit_columns
from ushape.reading.faults import Way
from ushape.reading.guess.profile import Profile
from ushape.reading.plan import ReadingPlan
from ushape.reading.table.naming import name_for, naming, ways_to_choose
from ushape.reading.table.parts import Table
from ushape.reading.words import TIMING, plain, unit_of

_READINGS_APART = 2  # the largest reading of a task over its smallest, usually at most
_MODELS_APART = 4  # the same for the usual times of two models
_PROPORTIONAL = 1.03  # the same for the ratios of two columns, of which one is computed
_RARE = 0.3  # a model has a time for more of the tasks than this
_NEARLY = 0.9  # of the tasks, which columns with one time for each must cover together
_FACTORS = {"rating": "rating_column", "allowance": "allowance_column"}


def ways_to_a_time(table: Table, numeric: list[int]) -> list[Way]:
    """Return the ways to make the time of some columns of numbers, the likeliest first."""
    if not numeric:
        return []
    profile = Profile(table)
    free = [c for c in numeric if table.roles[c] in (None, *TIMING) or table.topic(c) == "part"]
    readings, ways = _readings(table, profile, free), []
    if readings:
        mean = naming(table, "time_mean", readings)
        ways.append(Way(f"{_span(table, readings)} are stopwatch readings", mean))
        if (factors := factors_among(table, range(len(table.header)))) != ReadingPlan():
            names = listed(name.removesuffix("_column") for name in factors.to_json())
            ways.append(Way(f"they also need the table's {names}", factors.over(mean)))
    rest = [column for column in free if column not in readings]
    shared_out = _one_for_each_task(profile, numeric)
    if parts := shared_out or _kinds_of_work(table, profile, rest):
        meaning = f"the time is the sum of {_span(table, parts)}"
        ways.append(Way(meaning, naming(table, "time_sum", parts)))
    elif models := models_among(table, profile, rest):
        ways.append(mix_of(table, models))
    rest += [column for column in readings if not table.header[column]]
    singles = [c for c in sorted(rest) if c not in shared_out and not _is_flag(profile, c)]
    singles = [column for column in singles if table.topic(column) not in (*_FACTORS, "overhead")]
    singles = singles or ([] if ways else numeric)
    return [*ways, *ways_to_choose(table, singles, "times", "time")]


def factors_among(table: Table, columns: Sequence[int]) -> ReadingPlan:
    """Return the options for the columns that are called rating and allowance."""
    topics = {table.topic(c): c for c in reversed(columns) if table.roles[c] not in TIMING}
    found = _FACTORS.keys() & topics.keys()
    return ReadingPlan.of({_FACTORS[t]: name_for(table.header, topics[t]) for t in found})


def mix_of(table: Table, columns: list[int]) -> Way:
    """Return the way to read some columns as models."""
    models = limit_columns({"models": [name_for(table.header, column) for column in columns]})
    meaning = f"{table.labels(columns)} are models with equal demand"
    return Way(meaning, ReadingPlan().naming(models))


def models_among(table: Table, profile: Profile, columns: list[int]) -> list[int]:
    """Return the columns that are called models, or that are like each other as models are."""
    if (called := [column for column in columns if table.topic(column) == "model"])[1:]:
        return called
    free = [c for c in columns if table.topic(c) in (None, "model") and table.header[c]]
    free = [c for c in free if not (_is_flag(profile, c) or _counts_up(profile, c))]
    free = [column for column in free if profile.times_in(column) > _RARE]

    def alike(a: int, b: int) -> bool:
        ratios = _ratios(profile, a, b)
        units = {unit_of(table.header[a]), unit_of(table.header[b])} - {None}
        near = bool(ratios) and 1 / _MODELS_APART < median(ratios) < _MODELS_APART
        one_table = all(table.header[c] or profile.texts(c) for c in range(a, b))
        return near and one_table and not is_computed(profile, a, b) and len(units) < 2

    found = {column for pair in combinations(free, 2) if alike(*pair) for column in pair}
    return [] if _readings(table, profile, sorted(found)) else sorted(found)


def is_computed(profile: Profile, column: int, other: int) -> bool:
    """Return whether one column is another, multiplied by the same factor all the way down."""
    ratios = _ratios(profile, column, other)
    return len(ratios) > 2 and max(ratios) / min(ratios) < _PROPORTIONAL


def _counts_up(profile: Profile, column: int) -> bool:
    """Return whether a column goes up in equal steps, as an order number does."""
    steps = {b - a for a, b in pairwise(filter(None, profile.numbers(column)))}
    return len(steps) == 1 and len(profile.texts(column)) > 3


def _is_flag(profile: Profile, column: int) -> bool:
    return len(profile.cells(column)) > 2 and set(profile.numbers(column)) <= {0, 1}


def _ratios(profile: Profile, column: int, other: int) -> list[float]:
    pairs = zip(profile.numbers(column), profile.numbers(other), strict=True)
    return [a / b for a, b in pairs if a and b]


def _readings(table: Table, profile: Profile, columns: list[int]) -> list[int]:
    """Return the columns that are called readings or are numbered, if their cells agree."""
    series = defaultdict(list)
    for column in columns:
        stem = re.sub(r"\d+(st|nd|rd|th)?", "", plain(table.header[column])).strip()
        if table.topic(column) in (None, "reading"):
            series[table.topic(column) or stem].append(column)
    found = max(series.values(), key=len, default=[])
    rows = (list(filter(None, row)) for row in zip(*map(profile.numbers, found), strict=True))
    spreads = [max(row) / min(row) for row in rows if row[1:]]
    return found if spreads and max(spreads) > 1 and median(spreads) < _READINGS_APART else []


def _one_for_each_task(profile: Profile, columns: list[int]) -> list[int]:
    """Return columns of which most tasks fill only one, as when each station has its own."""
    group = [c for c in columns if not all(profile.numbers(c)) and not _is_flag(profile, c)]
    rows = zip(*map(profile.numbers, group), strict=True)
    counts = [count for row in rows if (count := sum(map(bool, row)))]
    covers = len(counts) > max(sum(map(bool, profile.numbers(c))) for c in columns) * _NEARLY
    return group if group[1:] and covers and counts.count(1) > len(counts) / 2 else []


def _kinds_of_work(table: Table, profile: Profile, columns: list[int]) -> list[int]:
    """Return the columns that are called so, with the times that they are added to."""
    called = [column for column in columns if table.topic(column) in ("part", "overhead")]
    others = [c for c in columns if not (table.topic(c) or _is_flag(profile, c))]
    if called[1:]:
        others = [column for column in others if table.roles[column] in TIMING]
    return sorted(called + others) if called and (called[1:] or others) else []


def _span(table: Table, columns: list[int]) -> str:
    if len(columns) > 3 and columns[-1] - columns[0] == len(columns) - 1:
        return f"{table.label(columns[0])} to {table.label(columns[-1])}"
    return table.labels(columns)
