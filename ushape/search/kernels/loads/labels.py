"""Under a limit on kinds, choose a stage's labels first. The gains then show what can really join.

This steers the beam, and no proof rests on it.
"""

from ushape.search.kernels.bits import Floats, Ints
from ushape.search.kernels.jit import helper, routine
from ushape.search.kernels.problem.limits import StageLimits
from ushape.search.kernels.problem.tasks import Tasks

_APPEAL, _KINDS = 0, 1  # the rows of `labels`, by the label's column of the sums
_CHOSEN = -1.0
_GOLDEN = 0.6180339887498949


@routine
def choose_labels(tasks: Tasks, listed: Ints, labels: Floats, seed: int) -> None:
    """Choose those with the most work among the tasks `listed`; with a seed, partly by chance."""
    limits = tasks.limits
    labels[:] = 0
    for task in listed:
        for k in range(limits.labels.shape[1]):
            label = limits.labels[task, k, 0]
            if label >= 0:
                chance = seed * (label * label + 1) * _GOLDEN % 1 if seed else 1.0
                labels[_APPEAL, label] += (tasks.rests[task] + 1) * chance * chance
                labels[_KINDS, label] = limits.labels[task, k, 1]
    first_label = limits.amounts.shape[2]
    for capped, most in enumerate(limits.caps):
        kinds = first_label - len(limits.caps) + capped
        for _ in range(min(most, limits.columns)):
            best = 0
            for label in range(first_label, limits.columns):
                if (
                    labels[_KINDS, label] == kinds
                    and labels[_APPEAL, label] > labels[_APPEAL, best]
                ):
                    best = label
            if not best:
                break
            labels[_APPEAL, best] = _CHOSEN


@helper
def is_chosen(limits: StageLimits, labels: Floats, task: int) -> bool:
    """Return whether all labels of a task are among the chosen."""
    for k in range(limits.labels.shape[1]):
        label = limits.labels[task, k, 0]
        if label >= 0 and labels[_APPEAL, label] != _CHOSEN:
            return False
    return True
