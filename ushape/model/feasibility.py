"""The one feasibility check: the paper's model (2)-(8) and the shop-floor rules.

It works on the times as given, not on the reduction that the solvers use.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from ushape.basics.numbers import show
from ushape.basics.wording import counted, listed
from ushape.model.problem import Plan, Problem
from ushape.model.rules import Side

_Place = tuple[int, Side]  # the stage, from 1, and the leg


def violations(problem: Problem, plan: Plan, stated: Sequence[int | None] = ()) -> list[str]:
    """Return every way in which `plan` is not a balance of `problem`, in plain words.

    `stated` holds the station counts that somebody claims for the stages, where they do.
    """
    places: list[list[_Place]] = [[] for _ in problem.times]
    for stage, (front, back) in enumerate(plan, 1):
        for task in front:
            places[task].append((stage, "front"))
        for task in back:
            places[task].append((stage, "back"))
    place = {task: found[0] for task, found in enumerate(places) if len(found) == 1}
    return [
        *_assignment(problem, places),
        *_layout(problem, plan),
        *_capacity(problem, plan),
        *_precedence(problem, place, len(plan)),
        *_station_counts(problem, plan, stated),
        *_rules(problem, place),
    ]


def _assignment(problem: Problem, places: list[list[_Place]]) -> Iterator[str]:
    """(4) and (5): every task is in exactly one place."""
    name = problem.network.name
    for task, found in enumerate(places):
        if not found:
            yield f"task {name(task)} is in no stage"
        elif len(found) > 1:
            yield f"task {name(task)} is assigned more than once: {listed(map(_show, found))}"


def _layout(problem: Problem, plan: Plan) -> Iterator[str]:
    if problem.layout == "straight":
        for stage, (_, back) in enumerate(plan, 1):
            if back:
                tasks = problem.network.names(back)
                yield f"stage {stage} has {tasks} on the back, but a straight line has no back"


def _capacity(problem: Problem, plan: Plan) -> Iterator[str]:
    """(6): a stage holds at most a cycle time of work for each station that (8) gives it."""
    for stage, (front, back) in enumerate(plan, 1):
        tasks = (*front, *back)
        load = sum(map(problem.times.__getitem__, tasks))
        if load > problem.cycle_time:
            stations = problem.stations_for(tasks)
            if (excess := load - stations * problem.cycle_time) > 0:
                yield (
                    f"stage {stage} is overloaded by {show(problem.in_units(excess))}: its load is "
                    f"{show(problem.in_units(load))}, with {counted(stations, 'station')} at cycle "
                    f"time {show(problem.in_units(problem.cycle_time))}"
                )


def _precedence(problem: Problem, place: dict[int, _Place], stages: int) -> Iterator[str]:
    """(7): arcs point forward along front 1, ..., front M, back M, ..., back 1."""
    network = problem.network
    position = {
        task: stage if side == "front" else 2 * stages + 1 - stage
        for task, (stage, side) in place.items()
    }
    for task, here in position.items():
        for successor in network.successors[task]:
            if position.get(successor, here) < here:
                yield (
                    f"task {network.name(task)} ({_show(place[task])}) must come before task "
                    f"{network.name(successor)} ({_show(place[successor])}), "
                    "but the product reaches it later"
                )


def _station_counts(problem: Problem, plan: Plan, stated: Sequence[int | None]) -> Iterator[str]:
    """(8): the longest task of a stage sets its stations, no more and no fewer."""
    for stage, ((front, back), claim) in enumerate(zip(plan, stated, strict=False), 1):
        stations = problem.stations_for((*front, *back))
        if claim is not None and claim != stations:
            yield (
                f"stage {stage} is said to have {counted(claim, 'station')}, "
                f"but its longest task gives it {stations:,}"
            )


def _rules(problem: Problem, place: dict[int, _Place]) -> Iterator[str]:
    network, rules = problem.network, problem.network.rules

    def stages(tasks: Sequence[int]) -> Counter[int]:
        return Counter(place[task][0] for task in tasks if task in place)

    for together in rules.together:
        if len(used := stages(together.tasks)) > 1:
            yield f"{network.describe(together)}, but are in stages {listed(sorted(used))}"
    for apart in rules.apart:
        for stage, count in stages(apart.tasks).items():
            if count > 1:
                tasks = [task for task in apart.tasks if task in place and place[task][0] == stage]
                yield f"{network.describe(apart)}, but stage {stage} has {network.names(tasks)}"
    for fixed in rules.fixed_stage:
        if fixed.task in place and place[fixed.task][0] not in fixed.stages:
            yield f"{network.describe(fixed)}, but is in stage {place[fixed.task][0]}"
    for sided in rules.fixed_side:
        if sided.task in place and place[sided.task][1] != sided.side:
            yield f"{network.describe(sided)}, but is on the {place[sided.task][1]}"


def _show(place: _Place) -> str:
    return f"stage {place[0]}, {place[1]}"
