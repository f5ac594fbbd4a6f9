"""One row's work. A job carries its file's bytes, so a worker needs no shared file system."""

from dataclasses import replace
from functools import cache, lru_cache
from typing import Any, NamedTuple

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
from ushape.reading.table.choices import Choices
from ushape.reading.table.times import Options as TimeOptions
from ushape.reading.table.times import read_cycle_time
from ushape.results.result import FORMAT, Result
from ushape.search.solve import solve

Document = dict[str, Any]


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
    cycle_time = None if stations else _cycle_time(row, network)
    if options.method == "hup":
        if cycle_time is None:
            raise InputError("HUP needs a cycle time; for stations, use --method solve")
        return hup(network, cycle_time, layout=row.layout, **limits)
    load_search()
    earlier = recall(job.earlier, Network.of(network, options.limits)) if job.earlier else Earlier()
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
        **limits,
    )
    return replace(result, lower_bound=max(result.lower_bound, earlier.bound))


@cache
def load_search() -> None:
    """Load the kernels off the clock, or a worker's first row would get less time than others."""
    from ushape.search.compilation import load_kernels

    load_kernels()


def _graph(job: Job) -> Graph:
    return _read(job.content, Choices().naming(job.options.limits))


@lru_cache(maxsize=4)
def _read(content: Content, choices: Choices) -> Graph:
    return read_content(content, choices)


def _cycle_time(row: Row, network: Graph) -> Number:
    if "/" in row.cycle_time:
        return parse(row.cycle_time)
    if row.cycle_time:
        try:
            return read_cycle_time(row.cycle_time, [], TimeOptions())
        except InputError as error:
            doubt, advised, _ = str(error).partition("Give --decimal")  # which batch does not have
            raise InputError(doubt + "Add a 0, or leave out the mark" * bool(advised)) from None
    if "cycle_time" not in network.graph:
        raise InputError(f"it has no cycle time or stations, and {row.file} holds none")
    return exact(network.graph["cycle_time"], "the cycle time")
