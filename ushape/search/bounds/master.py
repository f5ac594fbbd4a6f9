"""HiGHS as the master problem of a covering LP."""

from typing import Any

import highspy
import numpy as np

from ushape.search.machinery.clock import Clock

DUAL, PRIMAL = 1, 4  # the simplex methods


def new_master(rows: int) -> Any:
    """Return an LP without columns, in which each row is to be covered once."""
    master: Any = highspy.Highs()  # its type stubs lack methods that it has
    master.silent()
    master.setOptionValue("threads", 1)  # on Windows, more would hang as our thread ends
    nothing = np.zeros(0)
    master.addRows(rows, np.ones(rows), np.full(rows, np.inf), 0, nothing, nothing, nothing)
    return master


def solved(master: Any, method: int, clock: Clock) -> bool:
    """Run a simplex method. Return whether it reached the optimum in the time."""
    master.setOptionValue("simplex_strategy", method)
    master.setOptionValue("time_limit", master.getRunTime() + clock.left)
    if master.run() == highspy.HighsStatus.kError:  # this thread has a scheduler of another size
        master.setOptionValue("threads", 0)
        master.run()
    return bool(master.getModelStatus() == highspy.HighsModelStatus.kOptimal)
