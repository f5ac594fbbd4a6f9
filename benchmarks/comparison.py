"""The search beside CP-SAT and DIDP: the same reduction, start, bound, time and one thread."""

import argparse
from pathlib import Path

from matplotlib.figure import Figure

from benchmarks import data, harness
from benchmarks.harness import Outcome, print_row
from ushape.writing.atomic import replacing

_SETS = {"classic": data.classic, "parallel-sample": data.parallel_sample, "otto": data.otto}
_SOLVERS = {
    "ushape": ("ushape", "#0072b2", "-"),
    "didp": ("DIDP", "#e69f00", "--"),
    "cp_sat": ("CP-SAT", "#009e73", ":"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=2)
    parser.add_argument("--jobs", type=int, default=1, help="cases at a time")
    parser.add_argument("--solvers", nargs="+", choices=_SOLVERS, default=list(_SOLVERS))
    parser.add_argument("--sets", nargs="+", choices=_SETS, default=list(_SETS))
    parser.add_argument("--plot", type=Path, help="draw proofs against time")
    args = parser.parse_args()
    results: dict[str, dict[str, list[Outcome]]] = {}
    print_row("set", "solver", *harness.HEADINGS, "on its proofs: its s / ours", heading=True)
    for title in args.sets:
        cases, outcomes = _SETS[title](), results.setdefault(title, {})
        for solver in args.solvers:
            outcomes[solver] = harness.run(solver, cases, args.time_limit, args.jobs, title)
            ratio = (
                harness.time_ratio(outcomes[solver], outcomes["ushape"])
                if solver != "ushape" in outcomes
                else ""
            )
            print_row(title, _SOLVERS[solver][0], *harness.summary(outcomes[solver]), ratio)
    if args.plot:
        _plot(results, args.time_limit, args.plot)


def _plot(results: dict[str, dict[str, list[Outcome]]], limit: float, path: Path) -> None:
    figure = Figure((9, 3.2), layout="constrained")
    axes = figure.subplots(1, len(results), squeeze=False)[0]
    for ax, (title, outcomes) in zip(axes, results.items(), strict=True):
        for solver, found in outcomes.items():
            label, colour, line = _SOLVERS[solver]
            times = sorted(outcome.seconds for outcome in found if outcome.proved)
            counts = [*range(1, len(times) + 1), len(times)]
            ax.step(
                [*times, max(limit, *times)], counts, line, where="post", color=colour, label=label
            )
            ax.set(title=f"{title} ({len(found)})", ylim=(0, len(found)))
        ax.set(xscale="log", xlim=(1e-3, limit), xlabel="seconds for one problem")
        ax.spines[["top", "right"]].set_visible(False)
    axes[0].set_ylabel("proved")
    axes[-1].legend(frameon=False, loc="upper left")
    with replacing(path) as draft:
        figure.savefig(draft, dpi=120)


if __name__ == "__main__":
    main()
