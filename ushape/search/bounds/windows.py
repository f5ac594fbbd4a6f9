"""Where the shop-floor rules let each task stand, narrowed along the precedence.

A task's *window* is a bitset over the positions front 1..H, back H..1, where stage H stands for
every stage beyond those that the rules name. Narrowing only takes out positions that no balance
uses. An empty window proves that there is no balance.
"""

from collections.abc import Iterable
from functools import reduce
from operator import and_, or_

import networkx as nx
import numpy as np

from ushape.model.closure import Scale
from ushape.model.problem import Problem
from ushape.search.kernels.bits import Bits, Flags
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.machinery.arrays import to_bits, to_flags, words_for


class Windows:
    """The narrowed windows of a problem, and the rules in the form that the kernels take."""

    def __init__(self, problem: Problem) -> None:
        self.problem, rules = problem, problem.network.rules
        self.horizon = 1 + max((max(rule.stages) for rule in rules.fixed_stage), default=0)
        pairs = ((rule.tasks[0], task) for rule in rules.together for task in rule.tasks)
        self.groups = [sorted(group) for group in nx.connected_components(nx.Graph(pairs))]
        self.front = (1 << self.horizon) - 1
        self.windows = self._stated() if rules else []
        while self.windows and all(self.windows) and self._narrow():
            pass

    @property
    def possible(self) -> bool:
        """False if the rules are seen to conflict."""
        problem, apart = self.problem, self.problem.network.rules.apart
        return all(self.windows) and all(
            sum(problem.rests[task] for task in group) <= problem.most_layers * problem.cycle_time
            and sum(problem.reduced[task] for task in group) <= 1
            and all(len(set(group).intersection(rule.tasks)) <= 1 for rule in apart)
            for group in self.groups
        )

    @property
    def least_stages(self) -> int:
        """The stages that the line needs for every task to have a position."""
        return max(
            (_lowest(self._stages(window)).bit_length() for window in self.windows), default=1
        )

    def allowed(self) -> Flags:
        """Return whether a task may stand at [stage, side, task]."""
        positions = to_flags(to_bits(self.windows, 2 * self.horizon), 2 * self.horizon).T
        return np.stack([positions[: self.horizon], positions[: self.horizon - 1 : -1]], axis=1)

    def arrays(self) -> RuleArrays:
        """Return the rules for the kernels."""
        count, rules = len(self.problem), self.problem.network.rules
        mate, ruled = np.arange(count, dtype=np.int64), np.zeros(count, bool)
        if not rules:
            nothing = np.zeros((1, words_for(count)), np.uint64)
            return RuleArrays(False, nothing[None], nothing, mate, nothing, ruled, 0)
        rivals = [0] * count
        for group in self.groups:
            mate[group], ruled[group] = np.roll(group, 1), True
        for apart in rules.apart:
            members = _bitset(apart.tasks)
            for task in apart.tasks:
                rivals[task] |= members ^ 1 << task
                ruled[task] = True
        long = [(task, full) for task, full in enumerate(self.problem.full_stations) if full]
        for capped, cap in rules.caps.items():  # it cannot join a task that forces more stations
            for task in (task for task, full in long if full >= cap):
                rivals[capped] |= 1 << task
                rivals[task] |= 1 << capped
                ruled[task] = True
        ruled[list(rules.caps)] = True
        ruled[[rule.task for rule in rules.fixed_stage]] = True
        ruled[[rule.task for rule in rules.fixed_side]] = True
        allowed = _packed(self.allowed())
        from_here_on = np.bitwise_or.accumulate((allowed[:, 0] | allowed[:, 1])[::-1])[::-1]
        due = ~np.concatenate([from_here_on[1:], from_here_on[-1:]])
        return RuleArrays(True, allowed, due, mate, to_bits(rivals, count), ruled, rules.last_gap)

    def _stated(self) -> list[int]:
        """Return the windows that the layout, the rules and the work before each task leave."""
        problem, network = self.problem, self.problem.network
        total, windows = Scale(problem.rests).total, []
        room = problem.most_layers * problem.cycle_time
        long = _bitset(task for task in range(len(problem)) if problem.reduced[task])

        def after(tasks: int) -> int:
            stage = max(-(-total(tasks) // room), (tasks & long).bit_count())
            return self.front & -(1 << max(0, min(stage, self.horizon) - 1))

        for task in range(len(problem)):
            front = after(network.ancestors[task] | 1 << task)
            back = after(network.descendants[task] | 1 << task)
            windows.append(front | (self._mirrored(back) if problem.layout == "u" else 0))
        for fixed in network.rules.fixed_stage:
            stages = _bitset(stage - 1 for stage in fixed.stages)
            windows[fixed.task] &= stages | self._mirrored(stages)
        for sided in network.rules.fixed_side:
            windows[sided.task] &= self.front if sided.side == "front" else ~self.front
        return windows

    def _narrow(self) -> bool:
        """Apply each kind of reasoning once. Return whether any window changed."""
        network, windows, before = self.problem.network, self.windows, list(self.windows)
        for task in network.order:
            for other in network.predecessors[task]:
                windows[task] &= -_lowest(windows[other])
        for task in reversed(network.order):
            for other in network.successors[task]:
                windows[task] &= (1 << windows[other].bit_length()) - 1
        for group in self.groups:
            stages = reduce(and_, (self._stages(windows[task]) for task in group))
            for task in group:
                windows[task] &= stages | self._mirrored(stages)
        for apart in network.rules.apart:
            for task in apart.tasks:
                stages = self._stages(windows[task])
                if stages.bit_count() == 1 and stages.bit_length() < self.horizon:
                    for other in set(apart.tasks) - {task}:
                        windows[other] &= ~(stages | self._mirrored(stages))
        return windows != before

    def _stages(self, window: int) -> int:
        return (window | self._mirrored(window)) & self.front

    def _mirrored(self, window: int) -> int:
        """Return the same stages on the other leg."""
        return int(f"{window:0{2 * self.horizon}b}"[::-1], 2)


def _lowest(bits: int) -> int:
    return bits & -bits


def _bitset(members: Iterable[int]) -> int:
    return reduce(or_, (1 << member for member in members), 0)


def _packed(flags: Flags) -> Bits:
    """Return the last axis, which runs over the tasks, as words."""
    count = flags.shape[-1]
    packed = np.zeros((*flags.shape[:-1], 8 * words_for(count)), np.uint8)
    packed[..., : (count + 7) // 8] = np.packbits(flags, axis=-1, bitorder="little")
    return packed.view("<u8").astype(np.uint64, copy=False)
