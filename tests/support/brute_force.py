"""The paper's model (2)-(8) by enumeration. It shares no reasoning with any solver.

`literal` tries every assignment of tasks to positions. `fewest_stations` tries every front set and
back set for stage after stage, which reaches a few more tasks; a test holds the two equal.
"""

import math
from fractions import Fraction
from functools import cache
from itertools import combinations, product

from ushape.model.rules import parse_labels, parse_side, parse_stages


def _exact(number):
    return number if isinstance(number, int) else Fraction(str(number))


class Model:
    def __init__(self, graph, cycle_time):
        nodes = dict(graph.nodes(data=True))
        self.cycle_time = _exact(cycle_time)
        self.time = {task: _exact(node["time"]) for task, node in nodes.items()}
        self.stages = {task: parse_stages(node.get("fixed_stage")) for task, node in nodes.items()}
        self.side = {task: parse_side(node.get("fixed_side")) for task, node in nodes.items()}
        self.together, self.apart = (
            [
                (a, b)
                for a, b in combinations(nodes, 2)
                if set(parse_labels(nodes[a].get(kind))) & set(parse_labels(nodes[b].get(kind)))
            ]
            for kind in ("together", "apart")
        )
        self.last_named = max(max(stages, default=0) for stages in self.stages.values())
        self.stations = cache(self._stations)

    def _stations(self, tasks):
        """The stations of a stage with these tasks, or inf if they cannot form one."""
        times = [self.time[task] for task in tasks]
        stations = max(1, -(-max(times, default=0) // self.cycle_time))  # (8)
        allowed = (
            sum(times) <= stations * self.cycle_time  # (6)
            and all((a in tasks) == (b in tasks) for a, b in self.together)
            and not any(a in tasks and b in tasks for a, b in self.apart)
        )
        return stations if allowed else math.inf

    def may_stand(self, task, stage, side):
        return self.side[task] in (None, side) and stage in (self.stages[task] or [stage])


def possible_stages(problem):
    """Every set of task numbers that (6) and (8) allow in one stage."""
    return [
        tasks
        for size in range(1, len(problem) + 1)
        for tasks in combinations(range(len(problem)), size)
        if sum(problem.times[t] for t in tasks) <= problem.stations_for(tasks) * problem.cycle_time
    ]


def literal(graph, cycle_time, layout="u"):
    """The optimum over every assignment of tasks to positions, or inf. For up to 5 tasks."""
    model, best = Model(graph, cycle_time), math.inf
    for count in range(1, len(graph) + model.last_named + 1):
        if count >= best:
            break
        route = [(stage, "front") for stage in range(1, count + 1)]
        if layout == "u":
            route += [(stage, "back") for stage in range(count, 0, -1)]
        for positions in product(range(len(route)), repeat=len(graph)):  # (4), (5)
            at = dict(zip(graph, positions, strict=True))
            if all(at[a] <= at[b] for a, b in graph.edges) and all(  # (7)
                model.may_stand(task, *route[at[task]]) for task in graph
            ):
                stages = [  # (3)
                    frozenset(task for task in graph if route[at[task]][0] == stage)
                    for stage in range(1, count + 1)
                ]
                best = min(best, sum(map(model.stations, stages)))  # (2)
    return best


def fewest_stations(graph, cycle_time, layout="u"):
    """The optimum, or inf if there is no balance. For up to about 12 tasks."""
    model = Model(graph, cycle_time)

    def closed_sets(left, stage, side, beside):
        """All sets that can stand on one leg with no arc pointing backward."""
        earlier = graph.pred if side == "front" else graph.succ
        found, fresh = {frozenset()}, [frozenset()]
        while fresh:
            tasks = fresh.pop()
            for task in left - tasks:
                grown = tasks | {task}
                if (
                    grown not in found
                    and all(other in tasks or other not in left for other in earlier[task])
                    and model.may_stand(task, stage, side)
                    and fits(grown | beside)
                ):
                    found.add(grown)
                    fresh.append(grown)
        return found

    @cache
    def fits(tasks):
        """(6) with (8). Every part of a set that fits does so too."""
        times = [model.time[task] for task in tasks]
        return sum(times) <= max(1, -(-max(times) // model.cycle_time)) * model.cycle_time

    @cache
    def finish(left, stage):
        if not left:
            return 0
        loads = {
            front | back
            for front in closed_sets(left, stage, "front", frozenset())
            for back in (
                closed_sets(left - front, stage, "back", front) if layout == "u" else [frozenset()]
            )
        }
        following = min(stage + 1, model.last_named + 1)  # from there on, all stages are alike
        return min(
            (
                model.stations(load) + finish(left - load, following)
                for load in loads
                if load or following > stage
            ),
            default=math.inf,
        )

    return finish(frozenset(graph), 1)
