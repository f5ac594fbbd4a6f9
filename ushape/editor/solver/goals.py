"""What the solver can be asked to do with a line, and how each answer is put."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, NamedTuple, assert_never

from ushape.basics.errors import InfeasibleError, InputError, NoBalanceError, UshapeError
from ushape.basics.numbers import show
from ushape.basics.wording import counted
from ushape.editor.solver.pins import PinConflictError, as_pin_conflict, with_pins
from ushape.model.balance import Balance, plan_of
from ushape.model.moves import CurrentLine
from ushape.projects.line import Brief, Line, Proof, Stages
from ushape.results.result import Result
from ushape.search.rebalance import rebalance
from ushape.search.solve import refine, solve

Goal = Literal["solve", "repair", "rebalance", "level", "tidy", "quicken"]
Report = Callable[[int | Fraction | None, int | Fraction], None]

LABELS: dict[Goal, str] = {
    "solve": "Solve",
    "repair": "Repair",
    "rebalance": "Rebalance",
    "level": "Level",
    "tidy": "Tidy",
    "quicken": "Shorten the cycle time",
}


class Wish(NamedTuple):
    """A goal for a line. The `options` are those of `ushape.solve` that steer the search."""

    goal: Goal
    line: Line
    options: Mapping[str, Any]
    stations: int | None = None  # for "quicken", if not those of the line


@dataclass(frozen=True)
class Outcome:
    """What to tell the user, and the new stages if there are any."""

    message: str
    stages: Stages | None = None
    cycle_time: Fraction | None = None
    proof: Proof = field(default_factory=Proof)
    failed: bool = False
    culprits: tuple[str, ...] = ()


def pursue(wish: Wish, report: Report) -> Outcome:
    """Run the solver. Whatever it refuses or fails to find is an outcome too."""
    line = wish.line
    try:
        result = _run(wish, with_pins(line), report)
    except InfeasibleError as error:
        conflict = error if isinstance(error, PinConflictError) else as_pin_conflict(error, line)
        return Outcome(str(conflict), failed=True, culprits=conflict.tasks)
    except UshapeError as error:
        return Outcome(str(error), failed=True)
    general = result.objective == "stations" and not line.pins  # pins can only raise a bound
    return Outcome(
        message="Stopped. " * result.interrupted + _in_words(wish, result),
        stages=line.brief.stages_of(plan_of(result.balance)),
        cycle_time=result.cycle_time,
        proof=Proof(int(result.lower_bound), result.certificate) if general else Proof(),
    )


def _run(wish: Wish, brief: Brief, report: Report) -> Result:
    line, graph, cycle_time = wish.line, brief.graph, brief.cycle_time
    balance = None if line.violations else Balance(brief.problem, line.plan)
    options = {**wish.options, **brief.limits.options(), "layout": brief.layout, "progress": report}

    def fewest_moves(current: CurrentLine, most: int | None = None) -> Result:
        return rebalance(graph, cycle_time, current, max_stations=most, **options)

    match wish.goal:
        case "solve":
            return solve(graph, cycle_time, start=balance, **options)
        case "quicken":
            stations = wish.stations or line.stations
            start = balance if line.stations <= stations else None
            return solve(graph, stations=stations, start=start, **options)
        case "repair":
            try:
                return fewest_moves(line.as_current(), max(line.stations, line.bound))
            except NoBalanceError:
                return fewest_moves(line.as_current())
        case "rebalance":
            if line.today is None:
                raise InputError("there is no today's line to count the moves from")
            return fewest_moves(line.today)
        case "level" | "tidy":
            if balance is None:
                raise InputError(f"the line must be feasible to {wish.goal} it; repair it first")
            names = wish.options.keys() & {"time_limit", "threads", "seed", "memory_limit"}
            effort = {name: wish.options[name] for name in names}
            return refine(graph, balance, tidy=wish.goal == "tidy", progress=report, **effort)
    assert_never(wish.goal)


def _in_words(wish: Wish, result: Result) -> str:
    balance, stations = result.balance, counted(result.stations, "station")
    under = " with these pins" if wish.line.pins else ""

    def standing(value: int | Fraction, bound: int | Fraction, best: str) -> str:
        if value == bound:
            return f"proved the {best}{under}"
        return f"not proved the {best}: the bound{under} is {show(bound)}"

    if moves := result.moves:
        fewest = standing(moves.count, moves.lower_bound, "fewest")
        others = [o for o in moves.options if o.stations != result.stations]
        trades = "".join(f" Or {o.stations:,} with {counted(o.moves, 'move')}." for o in others)
        return f"{stations} with {counted(moves.count, 'move')}, {fewest}.{trades}"
    match wish.goal:
        case "level":
            return f"Levelled: the most work per station is {show(balance.highest_load)}."
        case "tidy":
            return f"Tidied: {counted(balance.crossings, 'stage')} on both legs of the U."
        case "quicken":
            shortest = standing(result.cycle_time, result.lower_bound, "shortest")
            return f"Cycle time {show(result.cycle_time)} on {stations}, {shortest}."
    return f"{stations}, {standing(result.stations, result.lower_bound, 'fewest')}."
