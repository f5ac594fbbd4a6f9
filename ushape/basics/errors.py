"""The errors that a caller may want to catch."""


class UshapeError(Exception):
    """Base of every error that is raised on purpose."""


class InputError(UshapeError, ValueError):
    """A file, network or argument cannot be used. The message names the place and the cause."""


class NoBalanceError(UshapeError):
    """No balance was found in the time given. One may still exist."""


class InfeasibleError(NoBalanceError):
    """It is proved that no balance exists. The message names what conflicts."""


class SolverError(UshapeError, RuntimeError):
    """A solver gave an answer that failed its check: a fault of ours, not of the input."""
