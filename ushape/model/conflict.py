"""When the rules or the limits cannot be met, find a few of them that conflict and say so."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from ushape.basics.errors import InfeasibleError
from ushape.basics.numbers import show
from ushape.basics.wording import counted, listed, printable
from ushape.model.holding import Holding, Use
from ushape.model.network import Network
from ushape.model.problem import Problem
from ushape.model.rules import Apart, FixedSide, FixedStage, Rule, Rules, Together

_MOST_SHOWN = 12


def infeasible(
    problem: Problem, refuted: Callable[[Problem], bool], stations: int | None = None
) -> InfeasibleError:
    """Return the error for a problem that is proved to have no balance, or none with `stations`.

    Rules, and then tasks of a rule, are left out for as long as `refuted` still proves that there
    is no balance (a deletion filter). If it gives up, the set is merely larger than it need be.
    """

    def conflicting(rules: list[Rule]) -> bool:
        return bool(rules or problem.network.limits.binding) and refuted(
            with_rules(problem, Rules.of(rules))
        )

    rules = list(problem.network.rules)
    chunk = len(rules)
    while chunk > 1:
        chunk = (chunk + 1) // 2
        for start in reversed(range(0, len(rules), chunk)):
            if conflicting(fewer := rules[:start] + rules[start + chunk :]):
                rules = fewer
    for place, rule in enumerate(rules):
        if isinstance(rule, Together | Apart):
            for task in rule.tasks:
                smaller = replace(rule, tasks=tuple(t for t in rule.tasks if t != task))
                if smaller.tasks[1:] and conflicting(
                    [*rules[:place], smaller, *rules[place + 1 :]]
                ):
                    rule = rules[place] = smaller
    return InfeasibleError(_message(problem, rules, stations))


def check_each_task_alone(problem: Problem) -> None:
    """Raise if a task breaks a limit in a stage of its own, with the value that would admit it."""
    if misfit := next(misfits(problem), None):
        task, use = misfit
        limits, (used, allowed) = problem.network.limits, use.figures
        if use.limit == "peak":
            least = Fraction(math.ceil(1000 * (limits.peak or 1) * used / allowed), 1000)
            remedy = f"a peak of {show(least)}"
        else:
            remedy = f"a limit of {show(used)} on {printable(use.column)}"
        raise InfeasibleError(
            f"no balance exists: a stage with {problem.network.names([task])} alone "
            f"{Holding.of(problem, [task]).complaint(use)}; {remedy} would admit it"
        )


def misfits(problem: Problem) -> Iterator[tuple[int, Use]]:
    """Yield each task that breaks a limit in a stage of its own, with that limit."""
    network = problem.network
    if network.limits.peak or network.quantities.capped or network.quantities.kinds:
        for task in range(len(problem)):
            yield from ((task, use) for use in Holding.of(problem, [task]).uses() if use.broken)


def with_rules(problem: Problem, rules: Rules) -> Problem:
    """Return the same problem under other rules."""
    return replace(problem, network=replace(problem.network, rules=rules))


def _message(problem: Problem, rules: list[Rule], stations: int | None) -> str:
    network = problem.network
    lines = [network.describe(rule) for rule in rules[:_MOST_SHOWN]]
    if rules[_MOST_SHOWN:]:
        lines.append(f"and {len(rules) - _MOST_SHOWN:,} more rules")
    if network.limits.binding:
        lines.append(f"the stage limits: {'; '.join(network.limits.describe())}")
    lines += list(_circumstances(problem, rules))[:_MOST_SHOWN]
    cycle_time = show(problem.in_units(problem.cycle_time))
    where = f"with {counted(stations, 'station')}" if stations else f"at cycle time {cycle_time}"
    return "\n  ".join([f"no balance exists {where}. These conflict:", *lines])


def _circumstances(problem: Problem, rules: list[Rule]) -> Iterator[str]:
    """Yield the facts about times, precedence and layout that bear on these rules."""
    network = problem.network
    for rule in rules:
        if isinstance(rule, Together):
            load = sum(problem.times[task] for task in rule.tasks)
            room = problem.stations_for(rule.tasks) * problem.cycle_time
            if load > room:
                load_, room_ = (show(problem.in_units(ticks)) for ticks in (load, room))
                yield f"{network.names(rule.tasks)} take {load_}, but their stage holds {room_}"
                return
        if isinstance(rule, FixedSide) and problem.layout == "straight" and rule.side == "back":
            yield "a straight line has no back"
            return
    tasks = sorted({task for rule in rules for task in _tasks(rule)})[: 2 * _MOST_SHOWN]
    yield from _precedence(network, tasks)
    if any(isinstance(rule, FixedStage | Together) for rule in rules):
        yield "the work before, between and after these tasks must fit the stages too"


def _precedence(network: Network, tasks: list[int]) -> Iterator[str]:
    for task in tasks:
        if later := [other for other in tasks if network.descendants[task] >> other & 1]:
            yield f"task {network.name(task)} comes before {listed(map(network.name, later))}"


def _tasks(rule: Rule) -> tuple[int, ...]:
    return rule.tasks if isinstance(rule, Together | Apart) else (rule.task,)
