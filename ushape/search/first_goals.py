"""The course of a search for the fewest stations, or for the shortest cycle time."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from ushape.basics.errors import InfeasibleError, InputError, NoBalanceError
from ushape.basics.numbers import rounded_up
from ushape.basics.wording import counted
from ushape.bounds.packing import lower_bound
from ushape.heuristic.hup import best_of_four
from ushape.heuristic.steps import single_pass
from ushape.model.conflict import check_each_task_alone, infeasible, with_rules
from ushape.model.feasibility import violations
from ushape.model.holding import stations_of
from ushape.model.problem import Plan, Problem
from ushape.results.figures import Times
from ushape.search.driver import Driver
from ushape.search.lines.greedy import largest_first
from ushape.search.lines.plans import ample_layers, layers_in
from ushape.search.objectives import spans

if TYPE_CHECKING:
    from ushape.search.objectives.stages import StageSearch

_HUP_GRACE = 0.1  # seconds past the limit in which HUP may still finish
_STEPS_TO_REFUTE = 2_000_000  # for one subset of the rules
_STEPS_BEFORE_PAPER, _PAPER_STEPS = 200_000, 2_000_000
_PAPER_SHARE = 0.4  # of the time that is left, at most
_STRIDE = 1.5  # from one cycle time to the next, in search of a first line


class Found(NamedTuple):
    """A plan, the problem that it solves, and a bound on the objective."""

    problem: Problem
    plan: Plan
    bound: int | Fraction


def fewest_stations(
    driver: Driver, problem: Problem, start: Plan | None = None, share: float = 1
) -> Found:
    """Minimise the stations at the problem's cycle time, in a share of the time."""
    if not driver.settings.parallel and any(problem.long):
        raise _too_long(problem)
    check_each_task_alone(problem)
    extra, bound = problem.extra_stations, lower_bound(problem)
    plans = filter(None, [start, _first_line(driver, problem, bound)])
    plan, least = min(plans, key=partial(layers_in, problem), default=None), bound - extra
    if plan is None or layers_in(problem, plan) > least:
        with driver.until_interrupted():
            if search := search_stages(driver, problem, least, plan, share=share):
                plan, least = search.findings.plan, search.findings.least
    return Found(problem, required(driver, plan), least + extra)


def _first_line(driver: Driver, problem: Problem, bound: int) -> Plan | None:
    """Return a quick line by the paper's rule, if it keeps the rules and the limits."""
    network = problem.network
    if network.limits.binding:
        plan = largest_first(problem)
    else:
        _, plan = best_of_four(problem.by_the_paper, bound, driver.deadline + _HUP_GRACE)
    doubtful = network.rules or network.limits.peak
    return None if doubtful and violations(problem, plan) else plan


def shortest_cycle_time(
    driver: Driver, problem: Problem, stations: int, start: Plan | None = None, share: float = 1
) -> Found:
    """Minimise the cycle time. The problem's own is that of the start, if there is one."""
    scale, parallel = problem.network.scale, driver.settings.parallel
    least = spans.least_cycle_time(problem, stations, parallel)
    if start is None:
        problem, plan = _any_line(driver, problem, stations, least)
    else:
        _check_start(problem, plan := start, stations, parallel)
    best = spans.tightest(problem, plan)
    with driver.until_interrupted():
        if least < best and (resources := driver.resources(problem)):
            from ushape.search.objectives.cycle_time import CycleTimeSearch

            search = CycleTimeSearch(problem, plan, stations, resources, parallel)
            driver.run(
                search.finish,
                lambda: (Fraction(search.best, scale), Fraction(search.least, scale)),
                share,
            )
            plan, best, least = search.plan, search.best, search.least
    return Found(spans.at_ticks(problem, best), plan, Fraction(least, scale))


def _any_line(driver: Driver, problem: Problem, stations: int, least: int) -> tuple[Problem, Plan]:
    """Return a line within the stations, at whatever cycle time from `least` on that takes."""
    network, ample = problem.network, max(least, spans.ample_cycle_time(problem))
    easiest = spans.at_ticks(problem, ample)
    check_each_task_alone(easiest)
    cycle_time = min(least + max(spans.needs(problem)), ample)
    while True:
        roomy = spans.at_ticks(problem, cycle_time)
        # Without limits, HUP closes no stage with less than `least`.
        binding = network.limits.binding
        plan = largest_first(roomy) if binding else single_pass(roomy.by_the_paper, "we")
        if stations_of(roomy, plan) <= stations:
            if not violations(roomy, plan):
                return roomy, plan
            if network.rules:
                break
        if cycle_time == ample:
            break
        cycle_time = min(int(_STRIDE * cycle_time) + 1, ample)
    search = None
    with driver.until_interrupted():  # rules and limits are easiest to meet where all has time
        search = search_stages(driver, easiest, 1, None, limit=stations)
    return easiest, required(driver, search.findings.plan if search else None)


def search_stages(
    driver: Driver,
    problem: Problem,
    least: int,
    plan: Plan | None,
    *,
    limit: int | None = None,
    share: float = 1,
) -> StageSearch | None:
    """Search until the layers are proved or within `limit`. Raise if there is no balance."""
    if (resources := driver.resources(problem)) is None:
        return None
    from ushape.search.objectives.findings import Verdict
    from ushape.search.objectives.stages import StageSearch

    def refuted(relaxed: Problem) -> bool:
        if not driver.resources(relaxed):
            return False
        trial = StageSearch(relaxed, resources, limit=limit or ample_layers(relaxed))
        driver.run(lambda clock: trial.finish(clock, _STEPS_TO_REFUTE))
        return trial.findings.verdict()[0] is Verdict.REFUTED

    # Groups that block each other show at once where no stage is fixed, and never otherwise.
    rules, extra = problem.network.rules, problem.extra_stations
    unfixed = with_rules(problem, replace(rules, fixed_stage=()))
    if plan is None and rules.together and rules.fixed_stage and refuted(unfixed):
        raise infeasible(unfixed, refuted, limit)
    search = StageSearch(problem, resources, least, plan, limit)
    findings = search.findings

    def status() -> tuple[int | None, int]:
        return (findings.most + 1 + extra if findings.plan else None), findings.least + extra

    if problem.by_choice and problem.network.limits.binding and limit is None:
        # Under limits a choice slows the beam, and the paper's rule may give the better line.
        driver.run(partial(search.finish, steps=_STEPS_BEFORE_PAPER), status, share)
        if not findings.done and driver.resources(problem):
            paper = problem.by_the_paper
            other = StageSearch(paper, resources, findings.least + extra - paper.extra_stations)
            driver.run(partial(other.finish, steps=_PAPER_STEPS), status, _PAPER_SHARE * share)
            if other.findings.plan:
                findings.offer(other.findings.plan)
    driver.run(search.finish, None if limit else status, share)
    if findings.plan is None and share < 1 and not driver.interrupted:
        driver.run(search.finish, status)  # without a line, no later phase has work to do
    if findings.verdict()[0] is Verdict.REFUTED:
        raise infeasible(problem, refuted, limit)
    return search


def required(driver: Driver, plan: Plan | None) -> Plan:
    """Return the plan, or say that none was found."""
    if plan is None:
        when = "before the interrupt" if driver.interrupted else "in the time"
        raise NoBalanceError(
            f"no balance that meets the rules was found {when}; one may exist, "
            "so try a longer time limit"
        )
    return plan


def _check_start(problem: Problem, start: Plan, stations: int, parallel: bool) -> None:
    if (used := stations_of(problem, start)) > stations:
        raise InputError(f"the start has {counted(used, 'station')}, more than {stations:,}")
    if problem.extra_stations and not parallel:
        raise InputError("the start has parallel stations, which are not allowed")


def _too_long(problem: Problem) -> InfeasibleError:
    network = problem.network
    tasks = [task for task, long in enumerate(problem.long) if long]
    times, margins = Times.of(network), " with the margin" if network.limits.z else ""
    return InfeasibleError(
        f"no balance exists without parallel stations: the cycle time "
        f"{times.cycle_time(problem)} is shorter than {network.names(tasks)}{margins}; "
        f"it must be at least {times.exact(rounded_up(problem.in_units(max(problem.needs))))}"
    )
