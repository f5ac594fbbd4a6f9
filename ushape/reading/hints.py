"""Point out columns that an option could use. Nothing is ever switched on by its look."""

from statistics import median
from typing import NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.wording import listed
from ushape.reading.table.choices import argument_for
from ushape.reading.table.columns import Columns
from ushape.reading.table.header import Table
from ushape.reading.table.profile import Profile
from ushape.reading.table.references import is_code
from ushape.reading.table.times import Options, is_time, read_times
from ushape.reading.words import TIMING, topic_of

_WIDEST = 100

# By topic: the kind of hint, what the column looks like, and what to do with `{}`, its name.
_ADVICE = {
    "deviation": ("spread", "standard deviations", "--spread {} --on-time 0.95", ""),
    "machine": ("max_kinds", "machines or tools", "--max-kinds {}", "=2"),
    "strain": ("max_sum", "a load that adds up in a stage", "--max-sum {}", "=LIMIT"),
    "station": ("current", "today's stations", "ushape rebalance with --from-column {}", ""),
}


class Hint(NamedTuple):
    """Columns that look like something that an option takes."""

    kind: str  # "models", "spread", "variance", "max_kinds", "max_sum" or "current"
    columns: list[str]
    text: str


def hints_for(table: Table, columns: Columns) -> list[Hint]:
    """Return a hint for each use that the unused columns suggest."""
    profile, used, header = Profile(table), columns.roles(), table.header[:_WIDEST]
    free = [c for c, name in enumerate(header) if name and c not in used and profile.texts(c)]
    hints = []
    if models := _models(table, profile, columns, free):
        flags = " ".join(f"--model {argument_for(header, column, '=1')}" for column in models)
        text = f"{listed(map(table.label, models))} look like the times of models: {flags}"
        hints.append(Hint("models", [header[c] for c in models], f"{text}, each with its demand"))
    for column in free:
        topic, label = topic_of(header[column]), table.label(column)
        if topic in ("variance", "deviation", "strain") and not profile.is_numeric(column):
            continue
        if topic == "variance":
            text = (
                f"{label} looks like variances, which are not deviations: "
                "--spread takes a column of their square roots"
            )
            hints.append(Hint("variance", [header[column]], text))
        elif topic in _ADVICE and (topic == "deviation" or table.roles[column] not in TIMING):
            kind, what, option, ending = _ADVICE[topic]
            advice = option.format(argument_for(header, column, ending))
            hints.append(Hint(kind, [header[column]], f"{label} looks like {what}: {advice}"))
    return hints


def _models(table: Table, profile: Profile, columns: Columns, free: list[int]) -> list[int]:
    """Return the columns of times that differ by model, if there are two or more."""

    def typical(column: int) -> float:
        """The median, which tells times from prices, counts and part numbers."""
        numbers = read_times(list(filter(is_time, profile.cells(column))), Options()).values
        values = [float(n) for n in numbers if not isinstance(n, InputError) and n]
        return median(values) if values else 0

    def looks_so(column: int) -> bool:
        topic, role = topic_of(table.header[column]), table.roles[column]
        if topic == "model" or (
            topic is None and (role == "time" or is_code(table.header[column]))
        ):
            return True
        alike = columns.time is None or 1 / 4 < typical(column) / (typical(columns.time) or 1) < 4
        return topic is None and role is None and alike

    found = [column for column in free if profile.is_numeric(column) and looks_so(column)]
    # Beside columns that are called models, the one that is called time is their mean.
    called = [column for column in found if topic_of(table.header[column]) == "model"]
    found = sorted([*found, *(columns.models if called[1:] else columns.times)]) if found else []
    return found if found[1:] else []
