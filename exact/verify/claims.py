"""The verdict on a result document: is its balance feasible, and does its lower bound hold?"""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Literal, NamedTuple

from exact.verify.figures import Claim, Document, contradictions, in_full, unchecked
from ushape.basics.errors import InputError
from ushape.basics.wording import counted, listed, printable, quoted
from ushape.checker.certificate import Certificate, UncheckedError
from ushape.checker.proof import CertificateError
from ushape.model.balance import Balance
from ushape.model.problem import Problem
from ushape.reading.balance.stated import StatedBalance

_MOST_KEYS = 40  # that are named as not checked


class Verdict(NamedTuple):
    """Only "Wrong" says that something in the document is false."""

    word: Literal["Confirmed", "Not confirmed", "Wrong"]
    sentence: str
    details: Sequence[str] = ()

    def __str__(self) -> str:
        return "\n- ".join([f"{self.word}: {self.sentence}.", *self.details])


class _Finding(NamedTuple):
    """What the certificate makes of the lower bound."""

    proved: bool
    sentence: str
    details: Sequence[str] = ()


def verify(problem: Problem, stated: StatedBalance, document: Document) -> Verdict:
    """Judge a document, which has been read as `stated`, against the problem that it names."""
    plan, violations = stated.check(problem)
    if violations:
        return Verdict("Wrong", "the balance is not feasible", violations)
    balance = Balance(problem, plan)
    try:
        claim = Claim.of(document, balance)
        if false := list(contradictions(document, balance, claim)):
            return Verdict("Wrong", "the document contradicts itself", false)
    except InputError as error:
        return Verdict("Not confirmed", f"the balance is feasible, but {error}")
    try:
        certificate = Certificate.read(stated.certificate, problem.network)
        if claim.objective == "stations":
            finding = _fewest_stations(problem, claim, certificate)
        else:
            finding = _shortest_cycle_time(problem, claim, certificate)
    except (UncheckedError, InputError) as error:
        return Verdict("Not confirmed", f"the certificate cannot be checked: {error}")
    except CertificateError as error:
        return Verdict("Wrong", f"the balance is feasible, but the certificate fails: {error}")
    feasible = (
        f"the balance of {counted(balance.stations, 'station')} at cycle time "
        f"{_time(problem, balance.cycle_time)} is feasible"
    )
    details = [*finding.details, *_scope(problem, document)]
    if not finding.proved:
        if stated.certificate is None:
            details.append("it has no certificate; `ushape solve --certify` writes one")
        return Verdict("Not confirmed", f"{feasible}, but {finding.sentence}", details)
    if claim.value == claim.bound:
        feasible += " and optimal"
    return Verdict("Confirmed", f"{feasible}; {finding.sentence}", details)


def _fewest_stations(problem: Problem, claim: Claim, certificate: Certificate) -> _Finding:
    bound = in_full(claim.bound)
    if (least := certificate.stations(problem)) < claim.bound:
        return _Finding(False, f"the lower bound that is proved is {least:,}, not {bound}")
    return _Finding(True, f"no {_line(problem)} has fewer than {bound}")


def _shortest_cycle_time(problem: Problem, claim: Claim, certificate: Certificate) -> _Finding:
    parallel = certificate.parallel if claim.parallel is None else claim.parallel
    if any(problem.long) and not parallel:
        raise CertificateError("it leaves out lines with parallel stations, and this is one")
    own_step = problem.network.step
    problem = _on_grid(problem, claim.value, claim.step or 1, Fraction(1, certificate.grid))
    if still_open := certificate.open_below(problem, claim.stations, claim.bound, parallel):
        return _Finding(False, f"nothing rules out cycle time {_time(problem, still_open)}")
    step, line = Fraction(1, problem.network.scale), _line(problem)
    if not parallel:
        line += " without parallel stations"
    sentence = (
        f"no {line} gets below {_time(problem, claim.bound)} with "
        f"{counted(claim.stations, 'station')} or fewer, in steps of {_time(problem, step)}"
    )
    if own_step % step:
        finer = f"not checked: the file's own steps of {_time(problem, own_step)}"
        return _Finding(True, sentence, [finer])
    return _Finding(True, sentence)


def _on_grid(problem: Problem, *times: Fraction | int) -> Problem:
    """Return the problem in ticks that are fine enough for the task times and for these."""
    network = problem.network
    scale = math.lcm(network.scale, *(time.denominator for time in times))
    ticks = tuple(time * (scale // network.scale) for time in network.ticks)
    finer = replace(network, ticks=ticks, scale=scale)
    return Problem.of(finer, problem.in_units(problem.cycle_time), problem.layout)


def _scope(problem: Problem, document: Document) -> list[str]:
    """Return what a reader must know beside the verdict."""
    scope = []
    if limits := problem.network.limits.describe(problem.network.unit):
        scope.append(f"under the document's limits: {'; '.join(limits)}")
    if keys := unchecked(document):
        scope.append(f"not checked: {listed(map(quoted, keys), _MOST_KEYS)}")
    return scope


def _line(problem: Problem) -> str:
    return "U-shaped line" if problem.layout == "u" else "straight line"


def _time(problem: Problem, time: Fraction | int) -> str:
    return f"{in_full(time)} {printable(problem.network.unit or '')}".rstrip()
