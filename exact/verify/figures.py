"""The figures that a result document states, held against its balance."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, Self

from ushape.basics.errors import InputError
from ushape.basics.numbers import decimal_places, exact, parse, positive, show, whole
from ushape.basics.wording import quoted
from ushape.model.balance import Balance, problem_of

Document = Mapping[str, Any]

_CHECKED = {
    *("format", "layout", "limits", "objective", "parallel", "stations", "crossings", "stages"),
    *("cycle_time", "cycle_time_exact", "lower_bound", "lower_bound_exact", "certificate"),
}
_CHECKED_FOR_CYCLE_TIME = {"stations_asked", "step", "step_exact"}
_CHECKED_IN_A_STAGE = {"front", "back", "tasks", "stations", "load"}
_STATUSES = ("optimal", "feasible")
_LOOKS_EXACT = 9  # digits. A reader does not take a figure this short for a rounded one


class Claim(NamedTuple):
    """No line gets below `bound` on the objective, where the balance has `value`."""

    objective: str
    value: Fraction | int
    bound: Fraction
    stations: int  # at most, for a shortest cycle time
    step: Fraction | None  # between two cycle times. Older documents leave it to the certificate
    parallel: bool | None  # likewise

    @classmethod
    def of(cls, document: Document, balance: Balance) -> Self:
        """Read the claim, or raise an `InputError` that says why there is none."""
        objective = document.get("objective", "stations")
        if objective not in ("stations", "cycle_time"):
            raise InputError(f"the objective {quoted(objective)} is unknown")
        if not isinstance(parallel := document.get("parallel"), bool | None):
            raise InputError(f'its "parallel" is {quoted(parallel)}, not true or false')
        scale = problem_of(balance).scale
        if (bound := _figure(document, "lower_bound", scale)) is None:
            raise InputError("it states no lower bound")
        if objective == "stations":
            return cls(objective, balance.stations, bound, balance.stations, None, parallel)
        stations = balance.stations
        if (asked := document.get("stations_asked")) is not None:
            stations = whole(asked, 'its "stations_asked"')
            parallel = parallel is not False  # such a document says so if they were left out
        if (step := _figure(document, "step", scale)) is not None:
            step = positive(step, 'its "step"')
        return cls(objective, balance.cycle_time, bound, stations, step, parallel)


def contradictions(document: Document, balance: Balance, claim: Claim) -> Iterator[str]:
    """Yield each figure that the balance, or another figure, shows to be false."""
    bound, value = in_full(claim.bound), in_full(claim.value)
    yield from _two_forms(document)
    if claim.bound > claim.value:
        yield f"the lower bound {bound} lies above the balance's own {value}"
    if claim.bound < claim.value and document.get("status") == "optimal":
        yield f"it says optimal, but its lower bound is {bound}, not {value}"
    if balance.stations > claim.stations:
        yield f"it has {balance.stations:,} stations, but at most {claim.stations:,} were asked for"
    if claim.parallel is False and balance.stations > len(balance.stages):
        yield "it allows no parallel stations, but it has some"
    for number, (stage, said) in enumerate(zip(balance.stages, document["stages"], strict=True), 1):
        if "load" in said and not _is_written(stage.load, said["load"]):
            load = in_full(stage.load)
            yield f"the load of stage {number:,} is {load}, not {quoted(said['load'])}"
    if document.get("crossings", balance.crossings) != balance.crossings:
        yield f"the crossings are {balance.crossings:,}, not {quoted(document['crossings'])}"


def unchecked(document: Document) -> list[str]:
    """Return every key, of the document or of a stage, that says something and is not checked."""
    checked = set(_CHECKED)
    if document.get("objective") == "cycle_time":
        checked |= _CHECKED_FOR_CYCLE_TIME
    if document.get("status") in _STATUSES:
        checked.add("status")
    parts = [(document, checked), *((stage, _CHECKED_IN_A_STAGE) for stage in document["stages"])]
    keys = (
        key
        for part, known in parts
        for key, value in part.items()
        if key not in known and value not in (None, [])
    )
    return list(dict.fromkeys(keys))


def in_full(number: Fraction | int) -> str:
    """Write a number with nothing rounded.

    >>> in_full(Fraction(33, 4)), in_full(Fraction(43, 3))
    ('8.25', '43/3')
    """
    return str(number) if decimal_places(number.denominator) is None else show(number)


def _figure(document: Document, key: str, scale: int) -> Fraction | None:
    """Return a figure. One that JSON had to round has an exact form, or lies on the times' grid."""
    if (written := document.get(key)) is None:
        return None
    number = exact(written, f'its "{key}"')
    if (exact_form := _exact_form(document, key)) is not None:
        return exact_form
    nearest = Fraction(round(number * scale), scale)
    return nearest if _stands_for(nearest, written) else number


def _exact_form(document: Document, key: str) -> Fraction | None:
    form = document.get(f"{key}_exact")
    if form is None:
        return None
    return parse(form) if isinstance(form, str) else exact(form, f'its "{key}_exact"')


def _two_forms(document: Document) -> Iterator[str]:
    """A figure that people read must be the one that is checked, or that one plainly rounded."""
    for key in ("cycle_time", "lower_bound", "step"):
        number, written = _exact_form(document, key), document.get(key)
        if number is not None and not _stands_for(number, written):
            yield f'"{key}" is {quoted(written)}, but "{key}_exact" is {in_full(number)}'


def _stands_for(number: Fraction, written: object) -> bool:
    if isinstance(written, Decimal) and _is_written(number, written):
        return written == number or len(written.normalize().as_tuple().digits) > _LOOKS_EXACT
    return written == number


def _is_written(number: Fraction, written: object) -> bool:
    return written == number or (isinstance(written, Decimal) and float(written) == float(number))
