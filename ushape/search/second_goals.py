"""Among lines with equally few stations, choose."""

from ushape.model.problem import Plan, Problem
from ushape.search.driver import Driver
from ushape.search.machinery.clock import Clock


def levelled(driver: Driver, problem: Problem, plan: Plan, peak_first: bool) -> Plan:
    plans = [plan]
    with driver.until_interrupted():
        if driver.settings.level and plan[1:] and (resources := driver.resources(problem)):
            from ushape.search.objectives.level import lower_the_peak, spread

            def work(clock: Clock) -> None:
                plans.append(spread(problem, plan, resources, clock))
                if peak_first:
                    lower = lower_the_peak(problem, plans[-1], resources, clock)
                    plans.append(spread(problem, lower, resources, clock))

            driver.run_last(work)
    return plans[-1]
