"""The end from which a proof run starts, and its steps: both go by how deep the last runs got."""

_FIRST_STEPS = 20_000
# Shares are of all the beam's steps so far.
_SHARE, _SHALLOW_SHARE, _ADVANCING_SHARE = 0.5, 0.15, 1.2
_TELLING_STEPS = 100_000  # a smaller run says nothing of the next
_SHALLOW = 2  # layers
_ADVANCE = 2  # layers more than the run before
_SURVEYS_PER_PROOF = 4  # a proof run has so many times the steps of a survey from the same end


class Proofs:
    """What the proof runs and surveys from each end have achieved. Keys say "backward"."""

    def __init__(self) -> None:
        self._depth = {False: 0, True: 0}
        self._share = {False: _SHARE, True: _SHARE}

    def better_end(self, if_equal: bool) -> bool:
        """Return whether to run backward."""
        forward, backward = self._depth[False], self._depth[True]
        return if_equal if forward == backward else backward > forward

    def steps(self, backward: bool, so_far: int) -> int:
        """Return the steps for a proof run."""
        return max(_FIRST_STEPS, int(self._share[backward] * so_far))

    def survey_steps(self, backward: bool, so_far: int) -> int:
        """Return the steps for a survey, which also shows when its end has become the better."""
        return self.steps(backward, so_far) // _SURVEYS_PER_PROOF

    def record(self, backward: bool, steps: int, depth: int) -> None:
        """Note a run that was given so many steps, and gave up after so many layers."""
        if steps > _TELLING_STEPS:
            advancing = depth >= self._depth[backward] + _ADVANCE
            deep_share = _ADVANCING_SHARE if advancing else _SHARE
            self._share[backward] = _SHALLOW_SHARE if depth <= _SHALLOW else deep_share
        self._depth[backward] = depth
