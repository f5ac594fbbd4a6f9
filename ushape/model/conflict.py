"""When the rules or the limits cannot be met, find a few of them that conflict and say so."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from ushape.basics.errors import InfeasibleError
from ushape.basics.numbers import rounded_up, show, show_apart
from ushape.basics.wording import counted, listed, printable
from ushape.model.feasibility import slow_machines, too_slow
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
    """Raise if a task fits no stage, or its machine is too slow. Say what would admit it."""
    if slow := slow_machines(problem):
        lines = [too_slow(problem, machine) for machine in slow[:_MOST_SHOWN]]
        if slow[_MOST_SHOWN:]:
            lines.append(f"and {len(slow) - _MOST_SHOWN:,} more tasks")
        raise InfeasibleError(("\n  " if slow[1:] else " ").join(["no balance exists:", *lines]))
    if misfit := next(misfits(problem), None):
        task, use = misfit
        raise InfeasibleError(
            f"no balance exists: a stage with {problem.network.names([task])} alone "
            f"{Holding.of(problem, [task]).complaint(use)}; "
            f"{_remedy(problem, task, use)} would admit it"
        )


def _remedy(problem: Problem, task: int, use: Use) -> str:
    network, (used, allowed) = problem.network, use.figures
    if use.limit == "peak":
        least = Fraction(math.ceil(1000 * (network.limits.peak or 1) * used / allowed), 1000)
        return f"a peak of {show(least)}"
    if use.limit == "max_parallel":
        cycle_time = show(rounded_up(problem.alone(task) / allowed))
        return f"a max_parallel of {used}, or a cycle time of {network.with_unit(cycle_time)},"
    return f"a limit of {show(rounded_up(used))} on {printable(use.column)}"


def misfits(problem: Problem) -> Iterator[tuple[int, Use]]:
    """Yield each task that no stage can hold, with a limit that it breaks in a stage of its own."""
    cycle_time = problem.in_units(problem.cycle_time)
    for machine in slow_machines(problem):
        ratio = machine.cycle_time / cycle_time
        yield machine.task, Use("machine_time", "", *ratio.as_integer_ratio())
    network, quantities = problem.network, problem.network.quantities
    limited = network.limits.peak or quantities.capped or quantities.kinds
    for task in range(len(problem)) if limited else network.rules.caps:
        alone = Holding.of(problem, [task])
        for use in alone.uses():
            if use.broken and not (use.limit == "peak" and _fits_beside_a_long_task(alone)):
                yield task, use


def _fits_beside_a_long_task(alone: Holding) -> bool:
    """Return whether the further stations of some long task make room for a task.

    Only a stage's longest task raises the stations that it may have, and all else only adds to
    its sums. So if any stage holds the task, one does that has just these two, on the same leg.
    """
    problem = alone.problem
    room = alone.stations * problem.cycle_time
    hosts = (host for host, need in enumerate(problem.needs) if need > room)
    return any(alone.joined(Holding.of(problem, [host])).fits for host in hosts)


def with_rules(problem: Problem, rules: Rules) -> Problem:
    """Return the same problem under other rules."""
    return replace(problem, network=replace(problem.network, rules=rules))


def _message(problem: Problem, rules: list[Rule], stations: int | None) -> str:
    network = problem.network
    lines = [network.describe(rule) for rule in rules[:_MOST_SHOWN]]
    if rules[_MOST_SHOWN:]:
        lines.append(f"and {len(rules) - _MOST_SHOWN:,} more rules")
    if network.limits.binding or problem.by_choice:
        lines.append(f"the stage limits: {'; '.join(network.limits.describe())}")
    lines += list(_circumstances(problem, rules))[:_MOST_SHOWN]
    cycle_time = network.with_unit(show(rounded_up(problem.in_units(problem.cycle_time))))
    where = f"with {counted(stations, 'station')}" if stations else f"at cycle time {cycle_time}"
    return "\n  ".join([f"no balance exists {where}. These conflict:", *lines])


def _circumstances(problem: Problem, rules: list[Rule]) -> Iterator[str]:
    """Yield the facts about times, precedence and layout that bear on these rules."""
    network = problem.network
    for rule in rules:
        if isinstance(rule, Together):
            load = sum(problem.times[task] for task in rule.tasks)
            most = with_rules(problem, Rules.of(rules)).most_stations(rule.tasks)
            stations = max(problem.stations_for(rule.tasks), most)
            room = stations * problem.cycle_time
            if load > room:
                load_, room_ = map(
                    network.with_unit, show_apart(*map(problem.in_units, (load, room)))
                )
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
