"""A result in the terms that the pictures and the report use."""

from ushape.basics.numbers import show
from ushape.basics.wording import counted
from ushape.model.balance import Balance, problem_of
from ushape.results.result import Result

Legs = tuple[list[int], list[int]]


def legs_of(balance: Balance) -> list[Legs]:
    """Return each stage's front and back as task numbers, in the order the product meets them."""
    index = problem_of(balance).network.index
    return [([index[t] for t in s.front], [index[t] for t in s.back]) for s in balance.stages]


def headline(result: Result) -> str:
    """Return the answer in one line."""
    shape = "U-shaped line" if result.balance.layout == "u" else "Straight line"
    stations = counted(result.stations, "station")
    return f"{shape} with {stations} at cycle time {show(result.cycle_time)}"
