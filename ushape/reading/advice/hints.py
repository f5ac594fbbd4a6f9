"""Point out columns that an option could use. Nothing is ever switched on by its look."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.model.limits import LIMITS, LimitColumn
from ushape.model.network import Graph
from ushape.reading.advice.numbers import factors_among, is_computed, mix_of, models_among
from ushape.reading.advice.trials import advice_of, together
from ushape.reading.faults import Way
from ushape.reading.guess.profile import Profile
from ushape.reading.plan import ReadingPlan, typed
from ushape.reading.proposal import Proposal
from ushape.reading.sources import Source
from ushape.reading.table.naming import name_for, naming
from ushape.reading.table.parts import Columns, Table
from ushape.reading.words import TIMING

_WIDEST = 100
_MOST_HINTS = 12
_LIMIT_BY_TOPIC = {limit.column.topic: limit for limit in LIMITS if limit.column}


class Hint(NamedTuple):
    """Columns that look like something that an option takes."""

    kind: str  # the name of a limit or of a reading option, "current" or "variance"
    columns: list[str]
    text: str


def hints_for(source: Source, plan: ReadingPlan, table: Table, columns: Columns) -> list[Hint]:
    """Return a hint for each use that the unused columns suggest, and that has been tried."""

    def tried(options: ReadingPlan) -> Graph | None:
        with suppress(InputError):
            return source.read(options.over(plan), Proposal(), most_errors=1)
        return None

    profile, used, hints = Profile(table), columns.roles(), []
    named = [column for column, name in enumerate(table.header[:_WIDEST]) if name]
    free = [column for column in named if column not in used and profile.texts(column)]
    for kind, shown, way in _other_times(table, profile, columns, free):
        if graph := tried(way.options):
            text = str(advice_of([way], plan, graph))
            hints.append(Hint(kind, [table.header[column] for column in shown], text))
    uses = [use for c in free if (use := _use_of(table, c, profile.is_numeric(c)))][:_MOST_HINTS]
    all_work = not uses or tried(together(options for _, options in uses))
    return hints + [hint for hint, options in uses if all_work or tried(options)]


def _other_times(
    table: Table, profile: Profile, columns: Columns, free: list[int]
) -> Iterator[tuple[str, list[int], Way]]:
    """Yield the uses of columns that would change the times."""
    numeric = list(filter(profile.is_numeric, free))
    times = [c for c in numeric if table.roles[c] in (None, *TIMING)]
    if times and not (columns.time_sum or columns.time_mean or columns.models):
        called = [column for column in numeric if table.topic(column) == "model"]
        if models := models_among(table, profile, sorted({*times, *called, *columns.times})):
            way = mix_of(table, models)
            yield way.options.further[0].use, models, way
    for column in free:
        if any(is_computed(profile, column, time) for time in columns.times):
            continue
        for kind in (options := factors_among(table, [column])).to_json():
            meaning = f"{table.label(column)} is not yet in the times"
            yield kind, [column], Way(meaning, options)


def _use_of(table: Table, column: int, numeric: bool) -> tuple[Hint, ReadingPlan] | None:
    """Return the hint for a column by the topic of its header, and the plan that tries it."""
    topic, name = table.topic(column), name_for(table.header, column)
    is_skill = topic == "skill"
    if is_skill or (topic == "machine count" and not numeric):
        topic = "machine"

    def use(kind: str, text: str, options: ReadingPlan) -> tuple[Hint, ReadingPlan]:
        text = f"{table.label(column)} looks like {text}"
        return Hint(kind, [table.header[column]], text), options

    plan, is_time = ReadingPlan(), table.roles[column] in TIMING
    if topic == "variance" and numeric:
        return use(topic, "variances, which are not deviations: use their square roots", plan)
    if topic == "station" and not is_time:
        text = f"today's stations: ushape rebalance with --from-column {typed(name)}"
        return use("current", text, plan.naming([], current=name))
    if topic in ("category", "part") and not numeric:
        options = naming(table, "category", [column])
        return use("category", f"kinds of work: {options.options()}", options)
    limit = _LIMIT_BY_TOPIC.get(topic or "")
    if not limit or not (kind := limit.column) or topic == "model":
        return None
    if (kind.holds != "labels" and not numeric) or (kind.holds != "times" and is_time):
        return None
    advice = kind.advice.format(typed(name + kind.ending))
    text = f"{'skills' if is_skill else kind.looks_like}: {advice}"
    return use(limit.name, text, plan.naming([LimitColumn(name, limit)]))
