"""The turns of the beam: which kind of run comes next, from which end, and with how much work."""

from typing import NamedTuple

_PROOF_PERIOD = 3  # one run in so many is a proof run,
_PROOF_PERIOD_WITHOUT_LINE = 12  # or in so many, until the rules are met once
_GROWTH = 1.25  # of the width, from one run to the next
_FIRST_GROWTHS, _MOST_GROWTHS = 2, 100
_SLOWING = 0.85  # of that growth is lost until the rules are met: narrow runs teach more there
_STEPS_PER_RUN = 5_000  # what Python adds to a run, in the beam's steps
_STEPS_BEFORE_SURVEYS = 40_000
_FIRST_PROOF_STEPS = 20_000
_SHARE, _SHALLOW_SHARE, _ADVANCING_SHARE = 0.5, 0.15, 1.2  # of all steps so far, for a proof run
_TELLING_STEPS = 100_000  # a smaller run says nothing of the next
_SHALLOW = 2  # layers
_ADVANCE = 2  # layers more than the run before
_SURVEYS_PER_PROOF = 4  # a proof run has so many times the steps of a survey from the same end


class Turn(NamedTuple):
    """One run of the beam."""

    number: int
    backward: bool
    width: int
    proof_steps: int = 0  # 0 for a beam run
    survey_steps: int = 0  # if a survey from the other end comes first


class Turns:
    """Counts the `steps` of the runs, and how deep the proof runs got from each end."""

    def __init__(self, task_count: int, reversible: bool, surveys: bool = True) -> None:
        """A line is `reversible` if it can be built from either end. One is often far easier."""
        self._task_count, self._reversible = task_count, reversible
        self._surveys = surveys and reversible
        self.steps = self._runs = self._runs_without_line = 0
        self._proof_is_owed = False
        self._depth, self._share = [0, 0], [_SHARE, _SHARE]  # by "backward"

    def prove_again(self) -> None:
        """Let the next turn be a proof run, out of turn."""
        self._proof_is_owed = True

    def take(self, rules_unmet: bool) -> Turn:
        """Return the next turn."""
        number, owed, self._proof_is_owed = self._runs, self._proof_is_owed, False
        self._runs += not owed
        backward = self._reversible and number % 2 == 1
        period = _PROOF_PERIOD_WITHOUT_LINE if rules_unmet else _PROOF_PERIOD
        if number % period != 1 and not owed:
            growths = _FIRST_GROWTHS + number - _SLOWING * self._runs_without_line
            return Turn(number, backward, int(_GROWTH ** min(growths, _MOST_GROWTHS)))
        if self._depth[False] != self._depth[True]:
            backward = self._depth[True] > self._depth[False]
        steps, survey_steps = self._proof_steps(backward), 0
        if self._surveys and self.steps > _STEPS_BEFORE_SURVEYS:
            survey_steps = self._proof_steps(not backward) // _SURVEYS_PER_PROOF
        width = steps // (2 * self._task_count) + self._task_count
        return Turn(number, backward, width, steps, survey_steps)

    def count(self, steps: int, rules_unmet: bool) -> None:
        """Note a run that has ended."""
        self.steps += steps + _STEPS_PER_RUN
        self._runs_without_line += rules_unmet

    def gave_up(self, backward: bool, steps: int, depth: int) -> None:
        """Note a proof run that was given so many steps, and finished so many layers."""
        if steps > _TELLING_STEPS:
            advancing = depth >= self._depth[backward] + _ADVANCE
            deep_share = _ADVANCING_SHARE if advancing else _SHARE
            self._share[backward] = _SHALLOW_SHARE if depth <= _SHALLOW else deep_share
        self._depth[backward] = depth

    def _proof_steps(self, backward: bool) -> int:
        return max(_FIRST_PROOF_STEPS, int(self._share[backward] * self.steps))
