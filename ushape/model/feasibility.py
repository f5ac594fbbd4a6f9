"""The one feasibility check: the paper's model (2)-(8), the shop-floor rules and the stage limits.

It works on the times as given, not on the reduction that the solvers use.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ushape.basics.numbers import rounded_up, show, show_apart
from ushape.basics.wording import counted, listed, printable
from ushape.model.holding import Holding, stations_in
from ushape.model.network import Machine
from ushape.model.problem import Plan, Problem
from ushape.model.rules import Side

_Place = tuple[int, Side]  # the stage, from 1, and the leg
_Names = dict[int, str]  # of the stages, from 1


class Violation(NamedTuple):
    """One way in which a plan is not a balance."""

    kind: str  # "assignment", "layout", "precedence", "stations", a rule or a `Use.limit`
    text: str
    tasks: Sequence[int]
    stage: int | None = None  # from 1, if the stage as a whole is at fault


def violations(
    problem: Problem, plan: Plan, stated: Sequence[int | None] = (), labels: Sequence[str] = ()
) -> list[str]:
    """Return every way in which `plan` is not a balance of `problem`, in plain words."""
    return [violation.text for violation in find_violations(problem, plan, stated, labels)]


def find_violations(
    problem: Problem, plan: Plan, stated: Sequence[int | None] = (), labels: Sequence[str] = ()
) -> list[Violation]:
    """Return every way in which `plan` is not a balance of `problem`, with its tasks.

    `stated` holds the station counts that somebody claims for the stages, where they do, and
    `labels` their names, if they have some of their own.
    """
    names = dict(enumerate(map(printable, labels or range(1, len(plan) + 1)), 1))
    places: list[list[_Place]] = [[] for _ in problem.times]
    for stage, (front, back) in enumerate(plan, 1):
        for task in front:
            places[task].append((stage, "front"))
        for task in back:
            places[task].append((stage, "back"))
    place = {task: found[0] for task, found in enumerate(places) if len(found) == 1}
    return [
        *_assignment(problem, places, names),
        *_layout(problem, plan, names),
        *_holding(problem, plan, names),
        *misplaced(problem, place, names),
        *_station_counts(problem, plan, stated, names),
        *(
            Violation("machine_time", too_slow(problem, m), [m.task])
            for m in slow_machines(problem)
        ),
    ]


def slow_machines(problem: Problem) -> list[Machine]:
    """Return the machines that cannot keep up with the cycle time, the slowest first."""
    if not (machines := problem.network.machines):
        return []
    cycle_time = problem.in_units(problem.cycle_time)
    slow = (machine for machine in machines if machine.cycle_time > cycle_time)
    return sorted(slow, key=lambda machine: -machine.cycle_time)


def too_slow(problem: Problem, machine: Machine) -> str:
    """Say that a machine is too slow, with the machines and the cycle time that would do."""
    network, cycle_time = problem.network, problem.in_units(problem.cycle_time)
    by_hand = network.time(machine.task)
    _, has = show_apart(by_hand + machine.time, machine.count * cycle_time)
    enough = -(-(by_hand + machine.time) // cycle_time)
    return (
        f"task {network.name(machine.task)} takes {network.with_unit(show(by_hand))} by hand and "
        f"{network.with_unit(show(machine.time))} by machine, but has {network.with_unit(has)} "
        f"with {counted(machine.count, 'machine')}. It needs {enough:,} machines, "
        f"or a cycle time of {network.with_unit(show(rounded_up(machine.cycle_time)))}"
    )


def misplaced(problem: Problem, place: dict[int, _Place], names: _Names) -> list[Violation]:
    """Return the arcs and rules that some tasks break by where they stand, among these stages."""
    return [*_precedence(problem, place, names), *_placement(problem, place, names)]


def _assignment(problem: Problem, places: list[list[_Place]], names: _Names) -> Iterator[Violation]:
    """(4) and (5): every task is in exactly one place."""
    for task, found in enumerate(places):
        if len(found) != 1:
            where = listed(_show(place, names) for place in found)
            fault = f"is assigned more than once: {where}" if found else "is in no stage"
            yield Violation("assignment", f"task {problem.network.name(task)} {fault}", [task])


def _layout(problem: Problem, plan: Plan, names: _Names) -> Iterator[Violation]:
    if problem.layout == "straight":
        for stage, (_, back) in enumerate(plan, 1):
            if back:
                tasks = problem.network.names(back)
                text = (
                    f"stage {names[stage]} has {tasks} on the back, but a straight line has no back"
                )
                yield Violation("layout", text, back, stage)


def _holding(problem: Problem, plan: Plan, names: _Names) -> Iterator[Violation]:
    """(6), and all else that a stage may not hold."""
    rules = problem.network.rules
    only_load = not (problem.network.limits.binding or rules.apart or rules.max_parallel)
    for stage, (front, back) in enumerate(plan, 1):
        if only_load:  # the plain case is checked often, and passes without further sums
            tasks = (*front, *back)
            load = sum(map(problem.times.__getitem__, tasks))
            if load <= problem.cycle_time * problem.stations_for(tasks):
                continue
        holding = Holding.of(problem, front, back)
        for use in holding.uses():
            if use.broken:
                text = f"stage {names[stage]} {holding.complaint(use)}"
                yield Violation(use.limit, text, holding.culprits(use), stage)


def _precedence(problem: Problem, place: dict[int, _Place], names: _Names) -> Iterator[Violation]:
    """(7): arcs point forward along front 1, ..., front M, back M, ..., back 1."""
    network = problem.network
    position = {
        task: stage if side == "front" else 2 * len(names) + 1 - stage
        for task, (stage, side) in place.items()
    }
    for task, here in position.items():
        for successor in network.successors[task]:
            if position.get(successor, here) < here:
                text = (
                    f"task {network.name(task)} ({_show(place[task], names)}) must come before "
                    f"task {network.name(successor)} ({_show(place[successor], names)}), "
                    "but the product reaches it later"
                )
                yield Violation("precedence", text, (task, successor))


def _station_counts(
    problem: Problem, plan: Plan, stated: Sequence[int | None], names: _Names
) -> Iterator[Violation]:
    """(8): the tasks of a stage set its stations, no more and no fewer."""
    cause = "its tasks give" if problem.by_choice else "its longest task gives"
    for stage, ((front, back), claim) in enumerate(zip(plan, stated, strict=False), 1):
        stations = stations_in(problem, front, back)
        if claim is not None and claim != stations:
            text = (
                f"stage {names[stage]} is said to have {counted(claim, 'station')}, "
                f"but {cause} it {stations:,}"
            )
            yield Violation("stations", text, (), stage)


def _placement(problem: Problem, place: dict[int, _Place], names: _Names) -> Iterator[Violation]:
    """The rules that say where a task stands."""
    describe, rules = problem.network.describe, problem.network.rules
    for together in rules.together:
        if len(used := {place[task][0] for task in together.tasks if task in place}) > 1:
            text = f"{describe(together)}, but are in stages {listed(map(names.get, sorted(used)))}"
            yield Violation("together", text, together.tasks)
    for fixed in rules.fixed_stage:
        if fixed.task in place and place[fixed.task][0] not in fixed.stages:
            text = f"{describe(fixed)}, but is in stage {place[fixed.task][0]}"
            yield Violation("fixed_stage", text, [fixed.task])
    for sided in rules.fixed_side:
        if sided.task in place and place[sided.task][1] != sided.side:
            text = f"{describe(sided)}, but is on the {place[sided.task][1]}"
            yield Violation("fixed_side", text, [sided.task])


def _show(place: _Place, names: _Names) -> str:
    return f"stage {names[place[0]]}, {place[1]}"
