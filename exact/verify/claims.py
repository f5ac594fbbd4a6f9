"""What a result document claims, and whether that is so."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from ushape.basics.errors import InputError
from ushape.basics.numbers import exact, show
from ushape.basics.wording import counted, listed, quoted
from ushape.checker.certificate import Certificate, UncheckedError, to_refute
from ushape.checker.proof import CertificateError
from ushape.model.balance import Balance
from ushape.model.problem import Problem
from ushape.reading.balance.stated import StatedBalance

Document = Mapping[str, Any]

_UNCHECKED = ("moves", "least_crossings", "straight_stations")


class Verdict(NamedTuple):
    """Only "Wrong" says that something in the document is false."""

    word: Literal["Confirmed", "Not confirmed", "Wrong"]
    sentence: str
    details: Sequence[str] = ()

    def __str__(self) -> str:
        return "\n- ".join([f"{self.word}: {self.sentence}.", *self.details])


def verify(problem: Problem, stated: StatedBalance, document: Document) -> Verdict:
    """Judge a document, which has been read as `stated`, against the problem that it names."""
    plan, violations = stated.check(problem)
    if violations:
        return Verdict("Wrong", "the balance is not feasible", violations)
    balance, objective = Balance(problem, plan), document.get("objective", "stations")
    if objective not in ("stations", "cycle_time"):
        return Verdict("Not confirmed", f"the objective {quoted(objective)} is unknown")
    try:
        bound = _bound(problem, document)
    except InputError as error:
        return Verdict("Not confirmed", f"the balance is feasible, but {error}")
    value = balance.stations if objective == "stations" else balance.cycle_time
    if slips := list(_slips(balance, value, bound, document)):
        return Verdict("Wrong", "the document contradicts its own balance", slips)
    try:
        certificate = Certificate.read(stated.certificate, problem.network)
        if objective == "stations":
            proved, claim = _fewest_stations(problem, bound, certificate)
        else:
            proved, claim = _shortest_cycle_time(problem, balance, bound, certificate)
    except UncheckedError as error:
        return Verdict("Not confirmed", f"the certificate cannot be checked: {error}")
    except CertificateError as error:
        return Verdict("Wrong", f"the balance is feasible, but the certificate fails: {error}")
    feasible = (
        f"the balance of {counted(balance.stations, 'station')} at cycle time "
        f"{show(balance.cycle_time)} is feasible"
    )
    details = list(_scope(problem, document))
    if not proved:
        if stated.certificate is None:
            details.append("it has no certificate; `ushape solve --certify` writes one")
        return Verdict("Not confirmed", f"{feasible}, but {claim}", details)
    return Verdict("Confirmed", f"{feasible}{' and optimal' * (value == bound)}; {claim}", details)


def _fewest_stations(
    problem: Problem, bound: Fraction, certificate: Certificate
) -> tuple[bool, str]:
    if (least := certificate.stations(problem)) < bound:
        return False, f"the lower bound that is proved is {least:,}, not {show(bound)}"
    return True, f"no {_line(problem)} has fewer than {show(bound)}"


def _shortest_cycle_time(
    problem: Problem, balance: Balance, bound: Fraction, certificate: Certificate
) -> tuple[bool, str]:
    stations, cycle_time = balance.stations, balance.cycle_time
    if problem.extra_stations and not certificate.parallel:
        raise CertificateError("it leaves out lines with parallel stations, and this is one")
    network = problem.network  # a start with more decimals than the times makes the grid finer
    finer = math.lcm(network.scale, cycle_time.denominator, certificate.grid) // network.scale
    ticks = tuple(time * finer for time in network.ticks)
    problem = Problem.of(
        replace(network, ticks=ticks, scale=network.scale * finer), cycle_time, problem.layout
    )
    for shorter in to_refute(problem, stations, bound, certificate.parallel):
        if certificate.stations(shorter) <= stations:
            still_open = show(shorter.in_units(shorter.cycle_time))
            return False, f"nothing rules out cycle time {still_open}"
    kind = _line(problem) + " without parallel stations" * (not certificate.parallel)
    return True, (
        f"no {kind} gets below {show(bound)} with {counted(stations, 'station')} or fewer, "
        f"in steps of {show(Fraction(1, problem.network.scale))}"
    )


def _bound(problem: Problem, document: Document) -> Fraction:
    """Return the lower bound. One that JSON had to round is the nearest on the grid of times."""
    if (written := document.get("lower_bound")) is None:
        raise InputError("it states no lower bound")
    bound, scale = exact(written, "its lower bound"), problem.scale
    nearest = Fraction(round(bound * scale), scale)
    return nearest if _is_written(nearest, written) else bound


def _slips(
    balance: Balance, value: Fraction | int, bound: Fraction, document: Document
) -> Iterator[str]:
    if bound > value:
        yield f"the lower bound {show(bound)} lies above the balance's own {show(value)}"
    if bound < value and document.get("status") == "optimal":
        yield f"it says optimal, but its lower bound is {show(bound)}, not {show(value)}"
    for number, (stage, said) in enumerate(zip(balance.stages, document["stages"], strict=True), 1):
        if "load" in said and not _is_written(stage.load, said["load"]):
            yield f"the load of stage {number:,} is {show(stage.load)}, not {quoted(said['load'])}"
    if document.get("crossings", balance.crossings) != balance.crossings:
        yield f"the crossings are {balance.crossings:,}, not {quoted(document['crossings'])}"


def _is_written(number: Fraction, written: object) -> bool:
    return written == number or (isinstance(written, Decimal) and float(written) == float(number))


def _scope(problem: Problem, document: Document) -> Iterator[str]:
    """Yield what a reader must know beside the verdict."""
    if limits := problem.network.limits.describe():
        yield f"under the document's limits: {'; '.join(limits)}"
    if problem.network.limits.peak and document.get("objective") == "cycle_time":
        yield "a cycle time does not count if a task passes the peak there in a stage of its own"
    if others := [f'"{key}"' for key in _UNCHECKED if key in document]:
        yield f"not checked: {listed(others)}"


def _line(problem: Problem) -> str:
    return "U-shaped line" if problem.layout == "u" else "straight line"
