"""What the next stage can take, when stages are built from the entrance on both legs at once.

Sets of tasks are bitsets. A stage costs *layers*: its stations, less those that its long tasks
fill alone. That is one layer, unless the stage has stations by choice.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from operator import or_
from typing import NamedTuple

from ushape.model.closure import members
from ushape.model.holding import Holding
from ushape.model.problem import Problem


class _Partial(NamedTuple):
    """A load that is being put together."""

    load: int
    free: int  # the tasks that precedence allows next, less some that no longer fit
    passed: int  # the tasks whose loads are listed elsewhere
    size: int  # the sum of its tasks' sizes
    rest: int  # and of their rests
    reach: int  # the most size that one of its tasks allows


class NextStage:
    """Lists loads. If any line finishes the tasks left, one as good starts with a listed load.

    The line is one of these `tasks`, in the order that the whole network gives them.
    If `relaxed`, rules and stage limits are forgotten. That only adds lines, and lets far fewer
    loads stand for all. `step` is called for each unit of work, and may raise to end it.
    """

    def __init__(
        self, problem: Problem, tasks: int, relaxed: bool, step: Callable[[], None]
    ) -> None:
        network, cycle_time = problem.network, problem.cycle_time
        self._problem, self._relaxed, self._step = problem, relaxed, step
        before = _nearest(tasks, network.order, network.predecessors)
        after = _nearest(tasks, reversed(network.order), network.successors)
        self._neighbours = list(map(or_, before, after))
        # Whether it matters which stage is next, and not only how many layers are left.
        self.numbered = not relaxed and bool(network.rules.fixed_stage)
        # Time allows a load if the size of all other tasks is within what one task has to spare:
        # in the stations that may be chosen, or in those that the task forces.
        pairs = zip(problem.rests, problem.full_stations, strict=True)
        self._sizes = [rest + full * cycle_time for rest, full in pairs]
        chosen = network.limits.max_parallel * cycle_time
        self._spares = [
            max(chosen - size, -need % cycle_time)
            for size, need in zip(self._sizes, problem.needs, strict=True)
        ]

    def loads(self, left: int, stage: int) -> Iterator[tuple[int, int]]:
        """Yield the loads for a stage, counted from 1, each with its layers."""
        free = sum(1 << task for task in members(left) if self._is_free(task, left))
        if not self._relaxed:
            for partial, _ in self._fitting(left, free):
                # An empty stage can be taken out of a line, unless a rule counts the stages.
                load = partial.load
                if (load or self.numbered) and (layers := self._allowed(load, left, stage)):
                    yield load, layers
        elif solitary := self._solitary(left, free):
            yield solitary, self._layers(self._problem.rests[solitary.bit_length() - 1])
        else:
            rests, cycle_time = self._problem.rests, self._problem.cycle_time
            for partial, fit in self._fitting(left, free):
                layers = self._layers(partial.rest)
                idle = layers * cycle_time - partial.rest
                # A free task that fits in these layers could move here from its later stage.
                if all(rests[task] > idle for task in fit):
                    yield partial.load, layers

    def _layers(self, rest: int) -> int:
        return -(-rest // self._problem.cycle_time) or 1

    def _is_free(self, task: int, left: int) -> bool:
        network = self._problem.network
        return not network.ancestors[task] & left or (
            self._problem.layout == "u" and not network.descendants[task] & left
        )

    def _fitting(self, left: int, free: int) -> Iterator[tuple[_Partial, list[int]]]:
        """Yield each load that precedence and time allow, once, and the tasks that can join it."""
        sizes, spares = self._sizes, self._spares
        stack = [iter([_Partial(0, free, 0, 0, 0, 0)])]
        while stack:
            if (partial := next(stack[-1], None)) is None:
                stack.pop()
                continue
            self._step()
            size, room = partial.size, partial.reach - partial.size
            fit = [t for t in members(partial.free) if sizes[t] <= room or size <= spares[t]]
            yield partial, fit
            stack.append(self._extended(partial, fit, left))

    def _extended(self, partial: _Partial, fit: list[int], left: int) -> Iterator[_Partial]:
        """Yield a load with each task that fits and was not passed over, then pass that over."""
        load, _, passed, size, rest, reach = partial
        sizes, spares, rests = self._sizes, self._spares, self._problem.rests
        fitting = sum(1 << task for task in fit)
        for task in members(fitting & ~passed):
            after, free = left & ~load & ~(1 << task), fitting ^ 1 << task
            for other in members(self._neighbours[task] & after & ~free):
                if self._is_free(other, after):
                    free |= 1 << other
            wider = max(reach, sizes[task] + spares[task])
            yield _Partial(
                left ^ after, free, passed, size + sizes[task], rest + rests[task], wider
            )
            passed |= 1 << task

    def _solitary(self, left: int, free: int) -> int:
        """Return a free task that fits with no other. Its stage may as well come next."""
        sizes, spares = self._sizes, self._spares
        for task in members(free):
            others = members(left ^ 1 << task)
            if all(sizes[other] > spares[task] and sizes[task] > spares[other] for other in others):
                return 1 << task
        return 0

    def _allowed(self, load: int, left: int, stage: int) -> int | None:
        """Return the fewest layers in which the rules and the stage limits admit a load, if any."""
        problem, rules = self._problem, self._problem.network.rules
        if any(len({load >> task & 1 for task in rule.tasks}) > 1 for rule in rules.together):
            return None
        for fixed in rules.fixed_stage:
            if load >> fixed.task & 1:
                if stage not in fixed.stages:
                    return None
            elif left >> fixed.task & 1 and stage >= max(fixed.stages):
                return None
        full, found = sum(problem.full_stations[task] for task in members(load)), []
        for front, back in self._legs(load, left):
            if (holding := Holding.of(problem, front, back)).fits:
                found.append(holding.stations - full)
            if 1 in found or not problem.network.limits.legs_matter:
                break
        return min(found, default=None)

    def _legs(self, load: int, left: int) -> Iterator[tuple[list[int], list[int]]]:
        """Yield each division of a load into front and back that arcs and rules allow."""
        network, later = self._problem.network, left & ~load
        sided = {rule.task: rule.side for rule in network.rules.fixed_side}
        choices: list[list[int]] = []  # of what each task adds to the back
        for task in members(load):
            choices.append([])
            if sided.get(task) != "back" and not network.ancestors[task] & later:
                choices[-1].append(0)
            has_back = self._problem.layout == "u" and sided.get(task) != "front"
            if has_back and not network.descendants[task] & later:
                choices[-1].append(1 << task)
        for behind in map(sum, product(*choices)):
            self._step()
            ahead = list(members(load ^ behind))
            if not any(network.ancestors[task] & behind for task in ahead):
                yield ahead, list(members(behind))


def _nearest(tasks: int, order: Iterable[int], neighbours: Sequence[Sequence[int]]) -> list[int]:
    """Return for each task those of `tasks` that it reaches without passing another of them."""
    nearest = [0] * len(neighbours)
    for task in order:
        for other in neighbours[task]:
            nearest[task] |= 1 << other if tasks >> other & 1 else nearest[other]
    return nearest
