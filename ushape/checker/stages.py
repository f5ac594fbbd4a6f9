"""What the next stage can take, when stages are built from the entrance on both legs at once.

Sets of tasks are bitsets. A *state* is the set of tasks that are `left`.
"""

from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

from ushape.model.closure import members
from ushape.model.holding import Holding
from ushape.model.problem import Problem


class _Partial(NamedTuple):
    """A load that is being put together."""

    load: int
    free: int  # the tasks that precedence allows next, less some that no longer fit
    passed: int  # the tasks whose loads are listed elsewhere
    room: int
    parallel: bool  # whether it has a long task


class NextStage:
    """Lists loads. If any line finishes a state, one as short starts with a load that is listed.

    If `relaxed`, rules and stage limits are forgotten. That only adds lines, and lets far fewer
    loads stand for all. `step` is called for each unit of work, and may raise to end it.
    """

    def __init__(self, problem: Problem, relaxed: bool, step: Callable[[], None]) -> None:
        network = problem.network
        self._problem, self._relaxed, self._step = problem, relaxed, step
        self._neighbours = list(map(tuple.__add__, network.predecessors, network.successors))
        # Whether it matters which stage is next, and not only how many are left.
        self.numbered = not relaxed and bool(network.rules.fixed_stage)

    def loads(self, left: int, stage: int) -> Iterator[int]:
        """Yield the loads for a stage, counted from 1."""
        free = sum(1 << task for task in members(left) if self._is_free(task, left))
        if not self._relaxed:
            for load, _ in self._fitting(left, free):
                # An empty stage can be taken out of a line, unless a rule counts the stages.
                if (load or self.numbered) and self._is_allowed(load, left, stage):
                    yield load
        elif solitary := self._solitary(left, free):
            yield solitary
        else:
            # A free task that still fits could move here from its later stage.
            yield from (load for load, maximal in self._fitting(left, free) if maximal)

    def _is_free(self, task: int, left: int) -> bool:
        network = self._problem.network
        return not network.ancestors[task] & left or (
            self._problem.layout == "u" and not network.descendants[task] & left
        )

    def _fitting(self, left: int, free: int) -> Iterator[tuple[int, bool]]:
        """Yield each set that precedence and time allow, once, and whether it is maximal."""
        rests, long = self._problem.rests, self._problem.long
        stack = [iter([_Partial(0, free, 0, self._problem.cycle_time, False)])]
        while stack:
            if (partial := next(stack[-1], None)) is None:
                stack.pop()
                continue
            self._step()
            load, free, _, room, parallel = partial
            fit = [t for t in members(free) if rests[t] <= room and not (parallel and long[t])]
            yield load, not fit
            stack.append(self._extended(partial, fit, left))

    def _extended(self, partial: _Partial, fit: list[int], left: int) -> Iterator[_Partial]:
        """Yield a load with each task that fits and was not passed over, then pass that over."""
        load, _, passed, room, parallel = partial
        rests, long = self._problem.rests, self._problem.long
        fitting = sum(1 << task for task in fit)
        for task in members(fitting & ~passed):
            after, free = left & ~load & ~(1 << task), fitting ^ 1 << task
            for other in self._neighbours[task]:
                if after >> other & 1 and self._is_free(other, after):
                    free |= 1 << other
            yield _Partial(left ^ after, free, passed, room - rests[task], parallel or long[task])
            passed |= 1 << task

    def _solitary(self, left: int, free: int) -> int:
        """Return a free task that fits with no other. Its stage may as well come next."""
        rests, long = self._problem.rests, self._problem.long
        for task in members(free):
            room = self._problem.cycle_time - rests[task]
            others = members(left ^ 1 << task)
            if all(rests[other] > room or (long[task] and long[other]) for other in others):
                return 1 << task
        return 0

    def _is_allowed(self, load: int, left: int, stage: int) -> bool:
        """Return whether the rules and the stage limits admit a load, on some choice of legs."""
        rules = self._problem.network.rules
        if any(len({load >> task & 1 for task in rule.tasks}) > 1 for rule in rules.together):
            return False
        for fixed in rules.fixed_stage:
            if load >> fixed.task & 1:
                if stage not in fixed.stages:
                    return False
            elif left >> fixed.task & 1 and stage >= max(fixed.stages):
                return False
        limits = self._problem.network.limits
        for front, back in self._legs(load, left):
            if Holding.of(self._problem, front, back).fits:
                return True
            if not (limits.crossing or limits.peak):  # nothing else depends on the legs
                break
        return False

    def _legs(self, load: int, left: int) -> Iterator[tuple[list[int], list[int]]]:
        """Yield each division of a load into front and back that arcs and rules allow."""
        network, later = self._problem.network, left & ~load
        sided = {rule.task: rule.side for rule in network.rules.fixed_side}
        choices = []
        for task in members(load):
            front = sided.get(task) != "back" and not network.ancestors[task] & later
            back = sided.get(task) != "front" and not network.descendants[task] & later
            choices.append([0] * front + [1 << task] * (back and self._problem.layout == "u"))
        for behind in map(sum, product(*choices)):
            self._step()
            ahead = list(members(load ^ behind))
            if not any(network.ancestors[task] & behind for task in ahead):
                yield ahead, list(members(behind))
