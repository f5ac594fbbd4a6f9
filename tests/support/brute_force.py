"""The problem by enumeration. It shares no reasoning with any solver, and no arithmetic either.

`literal` tries every assignment of tasks to positions. All else tries every front set and back set
for stage after stage, which reaches a few more tasks; tests hold the two equal.

`limits` are the keyword arguments of `ushape.solve`. A `current` line maps tasks to stage numbers.
"""

import math
from fractions import Fraction
from functools import cache
from itertools import combinations, count, product
from operator import add
from statistics import NormalDist
from typing import NamedTuple

import networkx as nx

from ushape.model.rules import parse_cap, parse_labels, parse_side, parse_stages

NOTHING = frozenset()
_SIDES = ("front", "back")


def _exact(number):
    number = number if isinstance(number, int | Fraction) else Fraction(str(number or 0))
    return int(number) if number.denominator == 1 else number  # whole numbers are much faster


def _column(graph, name):
    return {task: _exact(value) for task, value in graph.nodes(data=name)}


def _total(column, tasks):
    return sum(column[task] for task in tasks)


def mean_times(graph, models=None):
    """Each task's time: its own, or the mean of its models' by their demand."""
    if not models:
        return _column(graph, "time")
    columns = [(_exact(demand), _column(graph, name)) for name, demand in models.items()]
    total = sum(demand for demand, _ in columns)
    return {
        task: _exact(Fraction(sum(demand * times[task] for demand, times in columns), total))
        for task in graph
    }


class Model:
    """What a stage may hold, and where a task may stand."""

    def __init__(
        self, graph, cycle_time, layout="u", *, models=None, peak=None, spread=None, on_time=None,
        crossing=None, max_sum=None, max_kinds=None, max_parallel=None, machine_time=None,
        machines=None,
    ):  # fmt: skip
        nodes = dict(graph.nodes(data=True))
        self.graph, self.cycle_time, self.layout = graph, _exact(cycle_time), layout
        self.time, self.peak, self.crossing = (
            mean_times(graph, models),
            _exact(peak),
            _exact(crossing),
        )
        self.made = [_column(graph, name) for name, demand in (models or {}).items() if demand]
        z = Fraction(math.ceil(1000 * NormalDist().inv_cdf(float(on_time or 0.5))), 1000)
        margin = {task: _exact(z * _exact(node.get(spread))) for task, node in nodes.items()}
        self.squared_margin = {task: margin[task] ** 2 for task in nodes}
        self.q = {t: max(1, -(-(self.time[t] + margin[t]) // self.cycle_time)) for t in nodes}
        self.sums = [(_column(graph, name), _exact(most)) for name, most in (max_sum or {}).items()]
        self.kinds = [
            ({task: parse_labels(cell) for task, cell in graph.nodes(data=name)}, most)
            for name, most in (max_kinds or {}).items()
        ]
        self.stages = {task: parse_stages(node.get("fixed_stage")) for task, node in nodes.items()}
        self.side = {task: parse_side(node.get("fixed_side")) for task, node in nodes.items()}
        self.together, self.apart = (
            _sharing({task: set(parse_labels(cell)) for task, cell in graph.nodes(data=kind)})
            for kind in ("together", "apart")
        )
        self.last_named = max(max(stages, default=0) for stages in self.stages.values())
        self.stations, self.next_stages = cache(self._stations), cache(self._next_stages)
        self.carries = cache(self._carries)
        self.choice = max_parallel or 1
        self.cap = {t: parse_cap(node.get("max_parallel")) or math.inf for t, node in nodes.items()}
        self.machines_keep_up = all(
            self.time[t] + _exact(node[machine_time]) <= (node.get(machines) or 1) * self.cycle_time
            for t, node in nodes.items()
            if node.get(machine_time)
        )

    def holds(self, front, back):
        """Whether a stage keeps the cycle time and every stage limit."""
        return self.fewest(front, back) < math.inf

    def fewest(self, front, back):
        """The fewest stations with which it does, of those that it may have; or inf."""
        tasks = front | back
        forced = max((self.q[task] for task in tasks), default=1)  # (8)
        for stations in range(forced, max(forced, self.choice) + 1):
            if all(stations <= self.cap[t] for t in tasks) and self._keeps(front, back, stations):
                return stations
        return math.inf

    def _keeps(self, front, back, stations):
        tasks, room = front | back, stations * self.cycle_time
        walk = self.crossing if front and back else 0
        slack = room - _total(self.time, tasks) - walk
        worst = (max(_total(times, leg) for times in self.made) for leg in (front, back))
        return (
            slack >= 0  # (6)
            and (self.choice > 1 or sum(self.q[task] > 1 for task in tasks) <= 1)
            and _total(self.squared_margin, tasks) <= slack**2
            and (not self.peak or sum(worst) + walk <= self.peak * room)
            and all(_total(column, tasks) <= most for column, most in self.sums)
            and all(len({k for t in tasks for k in of[t]}) <= most for of, most in self.kinds)
        )

    def _stations(self, front, back):
        """The stations of a stage with these tasks, or inf if they cannot form one."""
        tasks = front | back
        allowed = (
            self.machines_keep_up
            and all((a in tasks) == (b in tasks) for a, b in self.together)
            and not any(a in tasks and b in tasks for a, b in self.apart)
        )
        return self.fewest(front, back) if allowed else math.inf

    def may_stand(self, task, stage, side):
        return self.side[task] in (None, side) and stage in (self.stages[task] or [stage])

    def _next_stages(self, left, stage):
        """Every (front, back, stations, stage after it) that can follow when `left` is left."""
        following = min(stage + 1, self.last_named + 1)  # from there on, all stages are alike
        return [
            (front, back, stations, following)
            for front in self._legs(left, stage, "front", NOTHING)
            for back in (
                self._legs(left - front, stage, "back", front) if self.layout == "u" else [NOTHING]
            )
            if (front or back or following > stage)
            and (stations := self.stations(front, back)) < math.inf
        ]

    def _legs(self, left, stage, side, beside):
        """All sets that can stand on one leg with no arc pointing backward."""
        earlier = self.graph.pred if side == "front" else self.graph.succ
        waits = {t: left.intersection(earlier[t]) for t in left if self.may_stand(t, stage, side)}
        found, fresh = {NOTHING}, [NOTHING]
        while fresh:
            tasks = fresh.pop()
            for task, before in waits.items():
                grown = tasks | {task}
                if before <= tasks and grown not in found and self.carries(grown | beside):
                    found.add(grown)
                    fresh.append(grown)
        return found

    def _carries(self, tasks):
        """(6) with (8), and no more: each part of a stage passes this, but not each limit."""
        stations = max(self.choice, *(self.q[task] for task in tasks))
        return _total(self.time, tasks) <= stations * self.cycle_time


def _sharing(labels):
    return [(a, b) for a, b in combinations(labels, 2) if labels[a] & labels[b]]


def possible_stages(problem):
    """Every set of task numbers that (6) and (8) allow in one stage."""
    return [
        tasks
        for size in range(1, len(problem) + 1)
        for tasks in combinations(range(len(problem)), size)
        if sum(problem.times[t] for t in tasks) <= problem.stations_for(tasks) * problem.cycle_time
    ]


def literal(graph, cycle_time, layout="u", **limits):
    """The optimum over every assignment of tasks to positions, or inf. For up to 5 tasks."""
    model, best = Model(graph, cycle_time, layout, **limits), math.inf
    for length in range(1, len(graph) + model.last_named + 1):
        if length >= best:
            break
        stages = range(1, length + 1)
        route = [(stage, "front") for stage in stages]
        if layout == "u":
            route += [(stage, "back") for stage in reversed(stages)]
        for positions in product(range(len(route)), repeat=len(graph)):  # (4), (5)
            at = dict(zip(graph, positions, strict=True))
            if all(at[a] <= at[b] for a, b in graph.edges) and all(  # (7)
                model.may_stand(task, *route[at[task]]) for task in graph
            ):
                line = [  # (3)
                    [
                        frozenset(t for t in graph if route[at[t]] == (stage, side))
                        for side in _SIDES
                    ]
                    for stage in stages
                ]
                best = min(best, sum(model.stations(*legs) for legs in line))  # (2)
    return best


def fewest_stations(graph, cycle_time, layout="u", **limits):
    """The optimum, or inf if there is no balance. For up to about 12 tasks."""
    model = Model(graph, cycle_time, layout, **limits)

    @cache
    def finish(left, stage):
        if not left:
            return 0
        return min(
            (
                stations + finish(left - front - back, following)
                for front, back, stations, following in model.next_stages(left, stage)
            ),
            default=math.inf,
        )

    return finish(frozenset(graph), 1)


def grid_of(graph, models=None, *, spread=None, on_time=None, machine_time=None, **_):
    """The cycle times in a unit of time: as many as the decimals of all times allow."""
    names = [name for name, demand in (models or {}).items() if demand]
    others = [spread if on_time and on_time > 0.5 else None, machine_time]
    groups = [
        mean_times(graph, models).values(),
        [time for name in names for time in _column(graph, name).values()],
        *(_column(graph, name).values() for name in filter(None, others)),
    ]
    grids = (math.lcm(*(time.denominator for time in times)) for times in groups)
    return math.lcm(*(next((10**k for k in range(20) if 10**k % g == 0), g) for g in grids))


def stations_by_cycle_time(graph, layout="u", *, parallel=True, **limits):
    """Yield (cycle time, fewest stations) up the grid of the times' decimals.

    It ends where time no longer counts: nothing longer needs fewer stations than the last.
    """
    grid = grid_of(graph, **limits)
    timed = {name: value for name, value in limits.items() if not name.startswith("max_")}
    for ticks in count(1):
        cycle_time = Fraction(ticks, grid)
        model, everything = Model(graph, cycle_time, layout, **timed), frozenset(graph)
        long = max(model.q.values()) > 1
        if parallel or not long:
            yield cycle_time, fewest_stations(graph, cycle_time, layout, **limits)
        fronts = (frozenset(s) for size in range(len(graph)) for s in combinations(graph, size))
        roomy = not long and model.machines_keep_up
        if roomy and all(model.holds(front, everything - front) for front in fronts):
            return


def shortest_cycle_time(graph, stations, layout="u", *, parallel=True, **limits):
    """The first cycle time of the grid at which so many stations are enough, or inf."""
    needs = stations_by_cycle_time(graph, layout, parallel=parallel, **limits)
    return next((cycle_time for cycle_time, fewest in needs if fewest <= stations), math.inf)


def balances(graph, cycle_time, layout="u", **limits):
    """Yield every balance as (stations, ((front, back), ...)). For up to about 6 tasks."""
    model = Model(graph, cycle_time, layout, **limits)

    def finish(left, stage):
        if not left:
            yield 0, ()
            return
        for front, back, stations, following in model.next_stages(left, stage):
            for more, line in finish(left - front - back, following):
                yield stations + more, ((front, back), *line)

    return finish(frozenset(graph), 1)


class Score(NamedTuple):
    """The goals in their order. `split_arcs` are the direct arcs between different stages."""

    stations: int
    moves: int
    further: int  # stations beyond one in each stage, so that the most stages come first
    crossings: int
    split_arcs: int


def score(graph, stations, line, current=None):
    """Count the goals of a line of (front, back) pairs, trying every matching of the stages."""
    stage = {task: k for k, (front, back) in enumerate(line) for task in (*front, *back)}
    home = {task: place for task, place in (current or {}).items() if task in graph}
    homes = sorted(set(home.values()))
    matchings = (
        dict(zip(old, new, strict=True))
        for size in range(len(homes) + 1)
        for old in combinations(homes, size)
        for new in combinations(range(len(line)), size)
    )
    return Score(
        stations,
        min(
            sum(matching.get(home[task]) != stage[task] for task in home) for matching in matchings
        ),
        stations - len(line),
        sum(bool(front and back) for front, back in line),
        sum(stage[a] != stage[b] for a, b in nx.transitive_reduction(graph).edges),
    )


def score_of(graph, balance, current=None):
    """Count the goals of a `ushape.Balance`."""
    return score(graph, balance.stations, [(s.front, s.back) for s in balance.stages], current)


def best_scores(graph, cycle_time, layout="u", current=None, **limits):
    """The least `Score` for each number of stations that a balance can have, in rising order.

    So the first is the tidiest of the lines with the fewest stations, and then the fewest moves.
    Empty if there is no balance. For up to about 9 tasks.
    """
    model, arcs = Model(graph, cycle_time, layout, **limits), nx.transitive_reduction(graph).edges
    home = {task: place for task, place in (current or {}).items() if task in graph}

    @cache
    def finish(left, stage, matched):
        """Today's stages up to `matched` are taken or passed over."""
        if not left:
            return {0: (0, 0, 0, 0)}
        best, open_arcs = {}, [(a, b) for a, b in arcs if a in left and b in left]
        for front, back, stations, following in model.next_stages(left, stage):
            tasks = front | back
            homes = [home[task] for task in tasks if task in home]
            crosses, split = (
                bool(front and back),
                sum((a in tasks) != (b in tasks) for a, b in open_arcs),
            )
            for match in {matched, *(place for place in homes if place > matched)}:
                moves = len(homes) - (homes.count(match) if match > matched else 0)
                for more, rest in finish(left - tasks, following, match).items():
                    goals = tuple(map(add, (moves, stations - 1, crosses, split), rest))
                    best[stations + more] = min(goals, best.get(stations + more, goals))
        return best

    best = finish(frozenset(graph), 1, -math.inf)
    return [Score(stations, *best[stations]) for stations in sorted(best)]


def fewest_moves(graph, cycle_time, layout, current, max_stations=None, **limits):
    """(stations, moves), or None with no balance. Stations come first, unless they have a limit."""
    return fewest_moves_among(
        best_scores(graph, cycle_time, layout, current, **limits), max_stations
    )


def fewest_moves_among(scores, max_stations=None):
    """The same, from `best_scores`."""
    allowed = (
        scores[:1] if max_stations is None else [s for s in scores if s.stations <= max_stations]
    )
    return min((s[:2] for s in allowed), key=lambda pair: pair[::-1], default=None)
