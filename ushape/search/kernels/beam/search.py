"""Beam search, stage by stage. A beam that drops no state is a proof."""

from ushape.search.kernels.beam.choices import next_match, total_up, unmatched
from ushape.search.kernels.beam.expand import Effort, expand
from ushape.search.kernels.beam.layer import SIZE, START, begin_next, pop_worst
from ushape.search.kernels.beam.proof import GAVE_UP, ending, layer_is_whole
from ushape.search.kernels.beam.work import Goal, Work
from ushape.search.kernels.bits import meet
from ushape.search.kernels.jit import kernel
from ushape.search.kernels.loads.candidates import BOTH, Opening
from ushape.search.kernels.problem.costs import NEW
from ushape.search.kernels.problem.rules import RuleArrays
from ushape.search.kernels.problem.tasks import FRONT, Tasks

_EFFORT = 150  # steps of enumeration for each state of the width
_LABEL_DRAWS = 4  # for each state, under a limit on kinds


@kernel
def search(tasks: Tasks, rules: RuleArrays, goal: Goal, work: Work) -> tuple[int, int]:
    """Look for a line of at most `goal.stages` stages, from the state in row 0.

    Return how the run ended, and the steps that it took.
    """
    layer = work.layer
    layer.counts[START], layer.counts[SIZE] = 1, 0
    work.queue[0], queued, steps = 0, 1, 0
    draws = _LABEL_DRAWS if tasks.limits.labels.shape[1] and not goal.proof_steps else 1
    for stage in range(goal.stages):
        begin_next(layer)
        budget = _EFFORT * (goal.width + 8)
        for place in range(queued):
            allowance = max(_EFFORT, min(budget, 4 * budget // (queued - place)))
            if goal.proof_steps:
                allowance = goal.proof_steps - steps
            totals, spent = total_up(tasks, goal, work, work.queue[place], stage), 0
            for legs in range(FRONT if goal.costs.crossing_price else BOTH, BOTH + 1):
                opening = Opening(stage, legs, not goal.costs.active)
                parent, tried = unmatched(tasks, rules, work, totals, opening), 0
                while not tried or parent.match != NEW:
                    for draw in range(draws):
                        effort = Effort(allowance, draw * (steps + spent))
                        spent += expand(tasks, rules, goal, work, parent, effort)
                    spent += len(tasks.rests) // 4 if tried else 0
                    parent, tried = next_match(tasks, goal, work, parent, tried + 1), tried + 1
            budget -= spent
            steps += spent + len(tasks.rests)
            if goal.stop[0] or (goal.proof_steps and not layer_is_whole(layer.proof)):
                return GAVE_UP, steps
        queued, finished = layer.counts[SIZE], 0
        if not queued:
            return ending(layer.proof, True), steps
        for size in range(queued, 0, -1):
            row = work.queue[size - 1] = layer.counts[START] + pop_worst(layer, size)
            left = layer.states[row, : len(work.load.left)]
            if not meet(left, left):
                finished = row
        if finished:
            return int(finished), steps
        work.leaders[stage], work.ends[stage] = work.queue[0], layer.counts[START] + queued
    return ending(layer.proof, False), steps
