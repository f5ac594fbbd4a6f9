"""What every solver returns."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from ushape.basics.demand import NO_DEMAND, Demand
from ushape.basics.errors import SolverError
from ushape.basics.numbers import rounded_up, show, show_apart
from ushape.basics.wording import counted, printable
from ushape.model.balance import Balance, problem_of
from ushape.model.moves import Moves
from ushape.results import display, document, remarks
from ushape.results.figures import Times, show_cycle_time
from ushape.results.output import words
from ushape.results.output.record import Output
from ushape.results.work_order import WorkOrder

FORMAT = 1

Objective = Literal["stations", "cycle_time"]


@dataclass(frozen=True, repr=False, kw_only=True)
class Result:
    """A checked balance, and what is proved about it.

    Attributes
    ----------
    balance : Balance
        The stages and their metrics.
    lower_bound : int or Fraction
        No balance has a lower value of the objective.
    method : str
        "hup", "search", "mip", or "check" for a balance that was given.
    runtime : float
        Seconds taken.
    objective : {"stations", "cycle_time"}
        What was minimised.
    rule : str or None
        The scoring rule behind a HUP balance.
    interrupted : bool
        Whether Ctrl-C ended the solver early.
    moves : Moves or None
        After `rebalance`, the work order: its `count`, `lower_bound` and `tasks`.
    least_crossings : int or None
        After `tidy`, a lower bound on the stages that use both legs.
    straight_stations : int or None
        The fewest stations of a straight line, where that was asked for and is proved.
    certificate : dict or None
        After `certify`, what `python -m exact.verify` needs to confirm the lower bound.
    stations_asked : int or None
        For the shortest cycle time, the most stations that were allowed.
    step : Fraction or None
        For the shortest cycle time, the step between the cycle times that were tried.
    parallel : bool
        Whether parallel stations were allowed.
    demand : Demand
        Its `demand`, `available` and `oee`, as they were given.
    stations_by_choice : dict
        By `max_parallel` 2 and 3, the fewest stations found with it, where that was asked for.
    output : Output or None
        After `meet_demand`, what the line makes in simulation.
    """

    balance: Balance
    lower_bound: int | Fraction
    method: str
    runtime: float
    objective: Objective = "stations"
    rule: str | None = None
    interrupted: bool = False
    moves: Moves | None = field(default=None, hash=False)
    least_crossings: int | None = None
    straight_stations: int | None = None
    certificate: dict[str, Any] | None = field(default=None, hash=False)
    stations_asked: int | None = None
    step: Fraction | None = None
    parallel: bool = True
    demand: Demand = NO_DEMAND
    stations_by_choice: dict[int, int] = field(default_factory=dict, hash=False)
    output: Output | None = field(default=None, hash=False)

    def __post_init__(self) -> None:
        if self.lower_bound > self._value:
            bound, value = show_apart(self.lower_bound, self._value)
            raise SolverError(f"the lower bound {bound} lies above a balance with {value}")

    @property
    def stations(self) -> int:
        """The number of stations."""
        return self.balance.stations

    @property
    def cycle_time(self) -> Fraction:
        """The cycle time, given or found."""
        return self.balance.cycle_time

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        """It is "optimal" exactly when the lower bound is met."""
        return "optimal" if self._value == self.lower_bound else "feasible"

    @property
    def warnings(self) -> list[str]:
        """What was skipped or guessed when the network was read."""
        return list(problem_of(self.balance).network.warnings)

    @property
    def unit(self) -> str | None:
        """The unit of the times, such as "min", if the file states one."""
        return problem_of(self.balance).network.unit

    @property
    def units_per_hour(self) -> Fraction | None:
        """What the line makes in an hour at its cycle time and OEE, if the unit is known."""
        running = self.demand.running_hour(self.unit)
        return running and running / self.cycle_time

    @property
    def units_in_available(self) -> Fraction | None:
        """What the line makes in the available time, if that was given."""
        running = self.demand.running_time(self.unit)
        return running and running / self.cycle_time

    @cached_property
    def reason(self) -> str | None:
        """Why one station fewer, or a shorter cycle time, is impossible, where that is proved."""
        if self.status != "optimal":
            return None
        from ushape.bounds.reasons import why_no_fewer, why_no_shorter  # exact.verify loads none

        problem = problem_of(self.balance)
        if self.objective == "stations":
            return why_no_fewer(problem, self.stations, self.method)
        stations = self.stations_asked or self.stations
        return why_no_shorter(problem, stations, self.lower_bound, self.method, self.parallel)

    @property
    def _value(self) -> int | Fraction:
        return self.stations if self.objective == "stations" else self.cycle_time

    def to_dict(self) -> dict[str, Any]:
        """Return the result document, ready for `json.dumps`. Task ids become text."""
        balance = self.balance
        choices = {str(most): stations for most, stations in self.stations_by_choice.items()}
        known = {
            "stations_asked": self.stations_asked,
            **document.exactly("step", self.step),
            "parallel": None if self.parallel else False,
            "demand": self.demand.options() or None,
            "units_per_hour": document.rounded(self.units_per_hour),
            "units_in_available": document.rounded(self.units_in_available),
            "least_crossings": self.least_crossings,
            "straight_stations": self.straight_stations,
            "stations_by_choice": choices or None,
            "limits": problem_of(balance).network.limits.stored() or None,
            "output": self.output and self.output.to_dict(),
            "moves": self.moves and document.moves_document(self.moves),
        }
        return {
            "format": FORMAT,
            "method": self.method,
            **({"rule": self.rule} if self.rule else {}),
            "layout": balance.layout,
            "objective": self.objective,
            **document.exactly("cycle_time", self.cycle_time),
            "stations": self.stations,
            **document.exactly("lower_bound", self.lower_bound),
            "status": self.status,
            "reason": self.reason,
            "runtime": round(self.runtime, 6),
            "efficiency": round(balance.efficiency, 6),
            "smoothness": round(balance.smoothness, 6),
            "crossings": balance.crossings,
            "unit": self.unit,
            "warnings": self.warnings,
            **{key: value for key, value in known.items() if value is not None},
            "stages": document.stages_document(balance),
            **({"certificate": self.certificate} if self.certificate else {}),
        }

    def __repr__(self) -> str:
        return (
            f"<Result of {self.method}: {self.stations} stations at cycle time "
            f"{show_cycle_time(problem_of(self.balance))}, {self.status}>"
        )

    def __str__(self) -> str:
        return display.as_text(self.balance, summary(self), work_order(self))

    def _repr_html_(self) -> str:
        doubts = [("Warning", printable(warning)) for warning in self.warnings]
        return display.as_html(self.balance, summary(self) + doubts, work_order(self))


def work_order(result: Result) -> WorkOrder | None:
    """Return what has to be done to today's line, if the result is a rebalance."""
    return WorkOrder(result.balance, result.moves) if result.moves else None


def summary(result: Result) -> list[tuple[str, str]]:
    """Return the figures of a result as (name, value) pairs. A blank name continues the last."""
    balance, order = result.balance, work_order(result)
    times = Times.of(problem_of(balance).network)
    line = "U-shaped" if balance.layout == "u" else "straight"
    if result.objective == "stations":
        bound, claim = ("Lower bound", f"{int(result.lower_bound):,}"), "no fewer stations"
    else:
        bound = ("Cycle time bound", times.with_unit(show_bound(result)))
        claim = "no shorter cycle time in these steps" if result.step else "no shorter cycle time"
    proof = "proved" if result.status == "optimal" else "not proved optimal"
    if result.output:
        proof += " as a balance; that it meets the demand is simulated"
    method = f"{result.method}, rule {result.rule.upper()}" if result.rule else result.method
    may_choose = (
        result.parallel and result.objective == "stations" and result.method in ("search", "mip")
    )
    capacity = ("Capacity", remarks.on_capacity(balance, result.demand))
    pairs = [
        ("Stations", f"{balance.stations:,} in {counted(len(balance.stages), 'stage')}, {line}"),
        ("Cycle time", times.cycle_time(problem_of(balance))),
        ("Demand", remarks.on_demand(balance, result.demand)),
        *(words.figures(result.output) if result.output else [capacity]),
        ("Objective", _objective(result, times)),
        bound,
        ("Status", f"{result.status} ({(order and order.fewer_stations) or proof})"),
        ("Reason", result.reason and f"{claim} will do: {result.reason}"),
        ("Moves", order and order.verdict),
        ("Trade-off", order and order.trade_off),
        *remarks.on_limits(balance, simulated=result.output is not None),
        ("Crossings", remarks.on_crossings(balance, result.least_crossings)),
        ("Straight", remarks.on_straight_line(balance, result.straight_stations)),
        ("Parallel", may_choose and remarks.on_choice(balance, result.stations_by_choice)),
        ("Efficiency", f"{balance.efficiency:.1%}"),
        ("Smoothness", times.with_unit(f"{balance.smoothness:.2f}")),
        ("Method", f"{method}, {result.runtime:.2f} s"),
    ]
    return [(name, value) for name, value in pairs if isinstance(value, str)]


def _objective(result: Result, times: Times) -> str | None:
    """Say what the bound is about, where that is more than the fewest stations."""
    if result.objective == "stations":
        return None if result.parallel else "the fewest stations, with no parallel stations"
    stations = counted(result.stations_asked or result.stations, "station")
    parts = [f"the shortest cycle time for at most {stations}"]
    if result.step:
        parts.append(f"in steps of {times.step(result.step)}")
    if not result.parallel:
        parts.append("with no parallel stations")
    return ", ".join(parts)


def show_bound(result: Result) -> str:
    """Write the lower bound. One that is not met is rounded down, so that it stays true."""
    if result.objective == "cycle_time" and result.status == "optimal":
        return show_cycle_time(problem_of(result.balance))
    return show(-rounded_up(-result.lower_bound))
