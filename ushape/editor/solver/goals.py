"""What the solver can be asked to do with a line, and how each answer is put."""

from __future__ import annotations

import time
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from typing import Any, Literal, NamedTuple, assert_never

from ushape.basics.errors import InfeasibleError, InputError, NoBalanceError, UshapeError
from ushape.basics.numbers import seconds, show
from ushape.basics.wording import counted
from ushape.editor.solver.worker import Report
from ushape.model.balance import Balance, plan_of, problem_of
from ushape.model.moves import CurrentLine
from ushape.projects.line import Line, Proof, Stages
from ushape.projects.pins import PinConflictError, as_pin_conflict, with_pins
from ushape.projects.results import proof_of
from ushape.results.figures import Times
from ushape.results.output import words
from ushape.results.result import Result
from ushape.search.rebalance import rebalance
from ushape.search.solve import refine, solve

Goal = Literal["solve", "repair", "rebalance", "level", "tidy", "quicken", "staff"]

LABELS: dict[Goal, str] = {
    "solve": "Solve",
    "repair": "Repair",
    "rebalance": "Rebalance",
    "level": "Level",
    "tidy": "Tidy",
    "quicken": "Shorten the cycle time",
    "staff": "Meet the demand",
}
USUAL_TIME_LIMIT = 10  # seconds

_STATIONS_SHARE = 0.9  # of the time limit of Solve; tidying gets what is left,
_LONGEST_TIDYING = 2  # but no more seconds than these


class Wish(NamedTuple):
    """A goal. The `options` are those of `ushape.solve` that steer the search."""

    goal: Goal
    options: Mapping[str, Any]
    stations: int | None = None  # the most, if not those that the goal would choose
    current: CurrentLine | None = None  # for "repair": moves count from this, not from the board
    may_cross: bool = False  # for "level": whether more stages may work on both legs


class Offer(NamedTuple):
    """Another answer that the user may prefer, and the wish that leads to it."""

    label: str
    wish: Wish


@dataclass(frozen=True)
class Outcome:
    """What to tell the user, and the new stages if there are any."""

    message: str
    stages: Stages | None = None
    cycle_time: Fraction | None = None
    proof: Proof = field(default_factory=Proof)
    failed: bool = False
    culprits: tuple[str, ...] = ()
    offers: tuple[Offer, ...] = ()


def pursue(wish: Wish, line: Line, report: Report) -> Outcome:
    """Run the solver. Whatever it refuses or fails to find is an outcome too."""
    _load_search()
    report("searching")
    try:
        pursuit = _Pursuit(wish, line, report)
        result = pursuit.result()
    except InfeasibleError as error:
        conflict = error if isinstance(error, PinConflictError) else as_pin_conflict(error, line)
        return Outcome(str(conflict), failed=True, culprits=conflict.tasks)
    except UshapeError as error:
        return Outcome(str(error), failed=True)
    message = _in_words(wish.goal, result, pinned=bool(line.pins))
    return Outcome(
        message=f"Stopped. {message}" if result.interrupted else message,
        stages=line.brief.stages_of(plan_of(result.balance)),
        cycle_time=result.cycle_time,
        proof=Proof() if line.pins else proof_of(result, line.today),  # pins can only raise a bound
        offers=tuple(pursuit.offers),
    )


def answered(line: Line, wish: Wish, outcome: Outcome) -> Line:
    """Return the line with the solver's answer on it."""
    brief, cycle_time = line.brief, outcome.cycle_time
    if cycle_time and cycle_time != brief.cycle_time:
        if wish.goal == "quicken" and not brief.by_demand:  # it replaces the one that was typed
            brief = replace(brief, cycle_time=cycle_time, asked=None)
        else:
            brief = brief.balanced_to(cycle_time)
        line = replace(line, brief=brief, proof=Proof())
    stages = line.stages if outcome.stages is None else outcome.stages
    return replace(line, stages=stages, proof=line.proof.joined(outcome.proof))


@cache
def _load_search() -> None:
    """Take the seconds of loading now, so that they are not those of the first time limit."""
    from ushape.search.compilation import exercise

    exercise()


class _Pursuit:
    """The calls to the search that one wish takes. It notes the `offers` that it comes across."""

    def __init__(self, wish: Wish, line: Line, report: Report) -> None:
        self._wish, self._line, self._report = wish, line, report
        self._brief = brief = with_pins(line)
        self._balance = None if line.violations else Balance(brief.problem, line.plan)
        self._time_limit = seconds(wish.options.get("time_limit", USUAL_TIME_LIMIT))
        self._options = {
            **wish.options,
            **brief.limits.options(),
            "layout": brief.layout,
            "progress": self._progress,
        }
        self.offers: list[Offer] = []

    def result(self) -> Result:
        wish, line = self._wish, self._line
        match wish.goal:
            case "solve":
                return self._fewest_stations()
            case "quicken":
                stations = wish.stations or line.stations
                start = self._balance if line.stations <= stations else None
                return solve(self._brief.graph, stations=stations, start=start, **self._options)
            case "staff":
                return self._staffed()
            case "repair":
                current = wish.current or line.as_current()
                try:
                    most = wish.stations or max(line.stations, line.bound)
                    return self._fewest_moves(current, most)
                except NoBalanceError:
                    return self._fewest_moves(current, None)
            case "rebalance":
                if line.today is None:
                    raise InputError("there is no today's line to count the moves from")
                return self._fewest_moves(line.today, wish.stations)
            case "level":
                return self._levelled()
            case "tidy":
                return self._refined(self._feasible(), self._time_limit, tidy=True)
        assert_never(wish.goal)

    def _fewest_stations(self) -> Result:
        """Tidying comes last and is brief, so that it costs no station and little waiting."""
        deadline = time.perf_counter() + self._time_limit
        options = self._options | {"time_limit": _STATIONS_SHARE * self._time_limit}
        brief = self._brief
        found = solve(brief.graph, brief.cycle_time, start=self._balance, **options)
        if found.interrupted or options.get("tidy"):
            return found
        self._report(f"tidying {counted(found.stations, 'station')}")
        left = max(deadline - time.perf_counter(), (1 - _STATIONS_SHARE) * self._time_limit)
        tidy = self._refined(found.balance, min(left, _LONGEST_TIDYING), tidy=True)
        return replace(found, balance=tidy.balance, interrupted=tidy.interrupted)

    def _staffed(self) -> Result:
        brief, (buffer, variation, _) = self._brief, self._brief.conditions
        options = self._options | {"buffer": buffer, "variation": variation}
        return solve(brief.graph, brief.takt, meet_demand=True, **options)

    def _fewest_moves(self, current: CurrentLine, most: int | None) -> Result:
        brief = self._brief
        found = rebalance(
            brief.graph, brief.cycle_time, current, max_stations=most, **self._options
        )
        for stations, moves, _ in found.moves.options if found.moves else ():
            if stations != found.stations:
                label = f"Or {counted(stations, 'station')} with {counted(moves, 'move')}"
                wish = self._wish._replace(stations=stations, current=current)
                self.offers.append(Offer(label, wish))
        return found

    def _levelled(self) -> Result:
        """Tidiness is given up only for a lower highest load, and crossings only when asked."""
        balance, half = self._feasible(), self._time_limit / 2
        tidy = self._refined(balance, half, keep_tidy=True)
        free = tidy if tidy.interrupted else self._refined(tidy.balance, half)
        lowest, crossings = free.balance.highest_load, free.balance.crossings
        if lowest >= tidy.balance.highest_load:
            return replace(tidy, interrupted=free.interrupted)
        if self._wish.may_cross or crossings <= balance.crossings:
            return free
        load = Times.of(self._brief.problem.network)(lowest)
        label = f"Or {load}, with {counted(crossings, 'stage')} on both legs"
        self.offers.append(Offer(label, self._wish._replace(may_cross=True)))
        return tidy

    def _refined(self, balance: Balance, time_limit: float, **aims: Any) -> Result:
        names = self._options.keys() & {"threads", "seed", "memory_limit"}
        effort = {name: self._options[name] for name in names}
        return refine(self._brief.graph, balance, time_limit=time_limit, **effort, **aims)

    def _feasible(self) -> Balance:
        if self._balance is None:
            raise InputError(f"the line must be feasible to {self._wish.goal} it; repair it first")
        return self._balance

    def _progress(self, best: int | Fraction | None, bound: int | Fraction) -> None:
        found = "nothing found yet" if best is None else f"best so far {show(best)}"
        self._report(f"{found}, bound {show(bound)}")


def _in_words(goal: Goal, result: Result, pinned: bool) -> str:
    balance, stations = result.balance, counted(result.stations, "station")
    problem = problem_of(balance)
    times, under = Times.of(problem.network), " with these pins" if pinned else ""

    def standing(value: int | Fraction, bound: int | Fraction, best: str) -> str:
        if value == bound:
            return f"proved the {best}{under}"
        return f"not proved the {best}: the bound{under} is {show(bound)}"

    if moves := result.moves:
        fewest = standing(moves.count, moves.lower_bound, "fewest")
        return f"{stations} with {counted(moves.count, 'move')}, {fewest}."
    if output := result.output:
        board = f"The board has {stations} at cycle time {times.cycle_time(problem)}"
        return f"Of the demand, {words.ladder(output)}. {board}. This is simulated, not proved."
    match goal:
        case "level":
            return f"Levelled: the most work per station is {times(balance.highest_load)}."
        case "tidy":
            return f"Tidied: {counted(balance.crossings, 'stage')} on both legs of the U."
        case "quicken":
            shortest = standing(result.cycle_time, result.lower_bound, "shortest")
            return f"Cycle time {times.cycle_time(problem)} on {stations}, {shortest}."
    return f"{stations}, {standing(result.stations, result.lower_bound, 'fewest')}."
