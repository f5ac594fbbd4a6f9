"""A result in the terms that the pictures and the report use."""

from dataclasses import replace

from ushape.basics.wording import counted
from ushape.model.balance import problem_of
from ushape.model.problem import Problem
from ushape.results.figures import Times
from ushape.results.result import Result

PICTURES = ("moves", "line", "yamazumi", "output", "models", "precedence")

_SECONDS_TO_SIMULATE = 4


def pictures_of(result: Result) -> list[str]:
    """Return the pictures that a result has."""
    models = problem_of(result.balance).network.limits.models
    has = {"moves": result.moves, "output": result.output, "models": models}
    return [name for name in PICTURES if has.get(name, True)]


def with_output(result: Result) -> Result:
    """Return a result with its simulated output. An `InputError` says why there can be none."""
    if result.output:
        return result
    from ushape.simulation.simulate import simulate

    return replace(result, output=simulate(result, time_limit=_SECONDS_TO_SIMULATE))


def headline(result: Result) -> str:
    """Return the answer in one line."""
    return headline_of(problem_of(result.balance), result.stations)


def headline_of(problem: Problem, stations: int) -> str:
    """Return in one line what a line is, feasible or not."""
    shape = "U-shaped line" if problem.layout == "u" else "Straight line"
    cycle_time = Times.of(problem.network).cycle_time(problem)
    return f"{shape} with {counted(stations, 'station')} at cycle time {cycle_time}"
