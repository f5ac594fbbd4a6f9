"""Solve many problems, on one machine or a cluster. Run it again to resume."""

import argparse
from contextlib import closing
from pathlib import Path

from ushape.basics.numbers import seconds, whole
from ushape.basics.wording import counted
from ushape.cli.options.limits import add_limits, given_limits
from ushape.cli.options.search import add_time_limit
from ushape.cli.shell import INTERRUPTED, note
from ushape.search.solve import cores


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "manifest",
        type=Path,
        metavar="MANIFEST",
        help="a CSV file with the columns file; then cycle_time, stations, or demand with "
        "available; and optionally oee, layout and options",
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="RESULTS",
        help="a line of JSON for each row",
    )
    parser.add_argument(
        "--method", choices=("solve", "hup"), default="solve", help="(default: solve)"
    )
    add_time_limit(parser, 10, "for each row")
    parser.add_argument("--no-level", action="store_true", help="do not even out the loads")
    parser.add_argument(
        "--retry-open", action="store_true", help="search on from the best balance of unproved rows"
    )
    add_limits(parser)
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--jobs", type=int, metavar="N", help="local processes (default: one for each core)"
    )
    where.add_argument(
        "--scheduler", metavar="ADDRESS", help="run on this Dask scheduler's workers"
    )


def run(args: argparse.Namespace) -> int:
    from tqdm import tqdm

    from ushape.batch.cluster import Cluster
    from ushape.batch.job import Options
    from ushape.batch.runner import open_batch
    from ushape.batch.workers import Processes

    options = Options(args.method, seconds(args.time_limit), not args.no_level, given_limits(args))
    jobs = cores() if args.jobs is None else whole(args.jobs, "the number of jobs")
    interrupted = False
    with open_batch(args.manifest, args.output, options, args.retry_open) as batch:
        kept = len(batch.rows) - len(batch.pending)
        try:
            if batch.pending:
                local = min(jobs, len(batch.pending))
                workers = (
                    Cluster(args.scheduler) if args.scheduler else Processes(local, args.method)
                )
                with (
                    closing(workers),
                    tqdm(total=len(batch.rows), initial=kept, unit="row", disable=None) as bar,
                ):
                    for _ in batch.run(workers):
                        bar.update()
        except KeyboardInterrupt:
            interrupted = True
        tally = batch.tally()
    words = {"optimal": "optimal", "feasible": "not proved", "error": "failed"}
    counts = [f"{tally[status]:,} {text}" for status, text in words.items()]
    if tally["waiting"]:
        counts.append(f"{tally['waiting']:,} still to do")
    print(f"{counted(len(batch.rows), 'row')} ({kept:,} kept from before): {', '.join(counts)}")
    if tally["error"]:
        note(f'the failed rows have an "error" in {args.output}')
    if interrupted:
        note("interrupted: run the same command again to resume")
    return INTERRUPTED if interrupted else int(bool(tally["error"]))
