"""Each stage limit, described once.

The command line, the reader, stored files, the outputs and the editor all work from `LIMITS`.
"""

from collections.abc import Mapping
from typing import TypedDict

from ushape.basics.numbers import Number, not_negative, whole
from ushape.basics.units import share
from ushape.model.limits.description import ColumnKind, Limit


class LimitOptions(TypedDict, total=False):
    """The keyword arguments that state limits. `ushape.solve` explains them."""

    models: Mapping[str, Number] | None
    peak: Number | None
    spread: str | None
    on_time: Number | str | None
    crossing: Number | None
    max_sum: Mapping[str, Number] | None
    max_kinds: Mapping[str, int] | None
    max_parallel: int | None
    machine_time: str | None
    machines: str | None


LIMITS = (
    Limit(
        name="models",
        flag="--model",
        takes="columns",
        metavar="COLUMN=DEMAND",
        help="a model's times, and its share of the mix",
        what="the demand for",
        check=not_negative,
        concerns="tasks",
        lead="models",
        wording="{column} (demand {value})",
        group="Mixed models",
        label="Demand",
        row="a model",
        column=ColumnKind(
            "times", "time", "model", "model", "the times of models", "--model {}", "=1"
        ),
    ),
    Limit(
        name="peak",
        flag="--peak",
        takes="number",
        metavar="P",
        help="the worst models may take P cycle times, as 1.2",
        what="the peak",
        wording="the worst models within {value} cycle time{s}",
        group="Mixed models",
        label="Worst models within (cycle times)",
    ),
    Limit(
        name="spread",
        flag="--spread",
        takes="column",
        metavar="COLUMN",
        help="the standard deviations of the times",
        what="the spread",
        concerns="tasks",
        group="Variable times",
        label="Standard deviation",
        column=ColumnKind(
            holds="times",
            noun="deviation",
            role="deviation",
            topic="deviation",
            looks_like="standard deviations",
            advice="--spread {} --on-time 0.95",
        ),
    ),
    Limit(
        name="on_time",
        flag="--on-time",
        takes="share",
        metavar="P",
        help="the least chance that one stage finishes a unit in time, as 95% or 0.95; "
        "for the output of the whole line, see ushape simulate",
        what="the on-time chance",
        check=share,
        wording="on time in {percent} of cycles, by {spread}",
        group="Variable times",
        label="On time (%)",
    ),
    Limit(
        name="crossing",
        flag="--crossing",
        takes="number",
        metavar="T",
        help="the walk of a stage that works on both legs",
        what="the crossing time",
        check=not_negative,
        wording="a walk of {time} between the legs",
        group="Walking",
        label="Time to cross the U",
        blank="0",
    ),
    Limit(
        name="max_sum",
        flag="--max-sum",
        takes="columns",
        metavar="COLUMN=V",
        help="the most that a column may sum to in a stage",
        what="the limit on the sum of",
        check=not_negative,
        wording="{column} at most {value} a stage",
        group="In one stage",
        label="At most",
        row="a sum, such as strain",
        column=ColumnKind(
            holds="amounts",
            noun="value",
            role="summed",
            topic="strain",
            looks_like="a load that adds up in a stage",
            advice="--max-sum {}",
            ending="=LIMIT",
        ),
    ),
    Limit(
        name="max_kinds",
        flag="--max-kinds",
        takes="columns",
        metavar="COLUMN=N",
        help="the most labels of a column in a stage",
        what="the limit on the kinds of",
        check=whole,
        wording="at most {value} kind{s} of {column} a stage",
        group="In one stage",
        label="Kinds at most",
        row="kinds, such as machines",
        column=ColumnKind(
            "labels", "label", "kinds", "machine", "machines or tools", "--max-kinds {}", "=2"
        ),
    ),
    Limit(
        name="max_parallel",
        flag="--max-parallel",
        takes="number",
        metavar="K",
        help="any stage may have up to K stations, where that saves one; by default only a task "
        "longer than the cycle time gets parallel stations",
        what="the limit on parallel stations",
        check=whole,
        concerns="stations",
        wording="up to {value} stations a stage",
        group="Parallel stations",
        label="Stations in a stage, up to",
        blank="1",
    ),
    Limit(
        name="machine_time",
        flag="--machine-time",
        takes="column",
        metavar="COLUMN",
        help="the time that a task's machine runs by itself, once it is loaded",
        what="the machine time",
        concerns="tasks",
        wording="machine times in column {column}",
        group="Machines",
        label="Machine time",
        column=ColumnKind(
            holds="times",
            noun="machine time",
            role="machine time",
            topic="machine time",
            looks_like="machine times",
            advice="--machine-time {}",
        ),
    ),
    Limit(
        name="machines",
        flag="--machines",
        takes="column",
        metavar="COLUMN",
        help="how many of each task's machine there are; a blank is 1",
        what="the number of machines",
        concerns="tasks",
        wording="numbers of machines in column {column}",
        group="Machines",
        label="Number of machines",
        column=ColumnKind(
            holds="counts",
            noun="number of machines",
            role="machines",
            topic="machine count",
            looks_like="numbers of machines",
            advice="--machines {}",
        ),
    ),
)
LIMIT_BY_NAME = {limit.name: limit for limit in LIMITS}
