"""One row's work. A job carries its file's bytes, so a worker needs no shared file system."""

from dataclasses import replace
from functools import cache, lru_cache
from typing import Any, NamedTuple

from ushape.basics.demand import Demand
from ushape.basics.errors import InputError, UshapeError
from ushape.basics.numbers import Number, exact, parse, whole
from ushape.basics.version import VERSION
from ushape.batch.earlier import Earlier, recall
from ushape.batch.manifest import Row
from ushape.heuristic.hup import hup
from ushape.model.limits import NO_LIMITS, Limits
from ushape.model.network import Graph, Network
from ushape.reading.files.content import Content
from ushape.reading.network import read_content
from ushape.reading.table.times import AMBIGUOUS, read_cycle_time
from ushape.reading.table.times import Options as TimeOptions
from ushape.results.result import FORMAT, Result
from ushape.search.solve import cycle_time_of, solve

Document = dict[str, Any]

_read = lru_cache(maxsize=4)(read_content)  # rows that follow each other often share a file


class Options(NamedTuple):
    """How all rows are solved."""

    method: str
    time_limit: float
    level: bool
    limits: Limits = NO_LIMITS


class Job(NamedTuple):
    """A row with its file, and with its earlier result if the search is to go on from that."""

    row: Row
    content: Content
    options: Options
    earlier: Document | None = None
    version: str = VERSION  # of the driver


def work(job: Job) -> Document:
    """Return the result document, or one with an `error`."""
    try:
        document, notes = _solve(job).to_dict(), _graph(job).graph["notes"]
        return document | {"notes": notes} if notes else document
    except UshapeError as error:
        return failure(job.row, error)
    except Exception as error:  # a fault of ours in one row must not end a study
        return failure(job.row, f"{type(error).__name__}: {error}")


def failure(row: Row, cause: object) -> Document:
    """Return the document of a row that has no result."""
    return {"format": FORMAT, "error": f"{row.place}: {cause}"}


def _solve(job: Job) -> Result:
    row, options = job.row, job.options
    if job.version != VERSION:  # it joined a cluster after the last look at the workers
        raise InputError(f"its worker has ushape {VERSION}, not {job.version}")
    if row.cycle_time and row.stations:
        raise InputError("it has both a cycle time and stations; give one")
    network, limits = _graph(job), options.limits.options()
    stations = whole(parse(row.stations), "stations") if row.stations else None
    tasks, demand = Network.of(network, options.limits), _demand(row)
    cycle_time = None if stations else _cycle_time(row, network, tasks, demand)
    if options.method == "hup":
        if cycle_time is None:
            raise InputError("HUP needs a cycle time; for stations, use --method solve")
        return replace(hup(network, cycle_time, layout=row.layout, **limits), demand=demand)
    load_search()
    earlier = recall(job.earlier, tasks) if job.earlier else Earlier()
    result = solve(
        network,
        cycle_time,
        options.time_limit,
        row.layout,
        threads=1,
        seed=job.earlier["batch"]["attempts"] if job.earlier else 0,
        level=options.level,
        stations=stations,
        start=earlier.balance,
        **demand.options(),
        **limits,
    )
    return replace(result, lower_bound=max(result.lower_bound, earlier.bound))


@cache
def load_search() -> None:
    """Load the kernels off the clock, or a worker's first row would get less time than others."""
    from ushape.search.compilation import load_kernels

    load_kernels()


def _graph(job: Job) -> Graph:
    return _read(job.content, job.row.plan.naming(job.options.limits))


def _demand(row: Row) -> Demand:
    """Beside a cycle time or stations, a demand with no available time is only a remark."""
    is_remark = not row.available and (row.cycle_time or row.stations)
    units = None if is_remark else row.demand or None
    return Demand.of(units, row.available or None, row.oee or None)


def _cycle_time(row: Row, network: Graph, tasks: Network, demand: Demand) -> Number:
    if row.cycle_time:
        return cycle_time_of(tasks, _typed_cycle_time(row.cycle_time), demand)
    if of_demand := demand.cycle_time(tasks.unit, sum(tasks.limits.models.values())):
        return of_demand
    if "cycle_time" not in network.graph:
        raise InputError(f"it has no cycle time, stations or demand, and {row.file} holds none")
    return exact(network.graph["cycle_time"], "the cycle time")


def _typed_cycle_time(text: str) -> Number:
    if "/" in text:
        return parse(text)
    try:
        return read_cycle_time(text, [], TimeOptions())
    except InputError as error:
        if AMBIGUOUS in str(error):
            raise InputError(f"{error} Add a 0, or leave out the mark") from None
        raise
