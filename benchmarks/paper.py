"""The paper's Tables 1 and 2 beside ours, and how often each HUP rule is really optimal."""

import time
from statistics import fmean

import ushape
from benchmarks import data
from benchmarks.harness import print_row
from ushape.heuristic.scores import SCORING_RULES
from ushape.model.network import Network

# Plebani and Chen (2003): PW, NF, NIF, WE and the best of four.
_TABLE_1 = {
    "equal to LB": "42 44 45 46 59",
    "mean distance from LB": "2.02 1.98 1.90 1.88 1.80",
    "mean relative distance from LB": "0.089 0.087 0.087 0.087 0.076",
    "equal to optimum": "108 111 111 117 133",
    "mean distance from optimum": "0.75 0.71 0.64 0.62 0.53",
    "mean relative distance from optimum": "0.044 0.043 0.042 0.042 0.032",
}
_TABLE_2 = {
    "equal to LB": "1494 1678 2378 2173 3038",
    "mean distance from LB": "7.10 6.93 6.76 6.67 6.36",
    "mean relative distance from LB": "0.069 0.065 0.062 0.062 0.055",
}


def main() -> None:
    _table("Table 1", data.classic(), _TABLE_1)
    _table("Table 2", data.parallel(), _TABLE_2)


def _table(title: str, cases: list[data.Case], paper: dict[str, str]) -> None:
    columns = [[_stations(case, rule) for case in cases] for rule in SCORING_RULES]
    started = time.perf_counter()
    columns.append([ushape.hup(case.network, case.cycle_time).stations for case in cases])
    seconds = time.perf_counter() - started
    if columns[-1] != list(map(min, *columns[:-1])):
        raise SystemExit("the best of four is not the best of the four")

    totals = {
        case.name: sum(Network.of(case.network).ticks)
        for case in {c.name: c for c in cases}.values()
    }
    bases = {
        "LB": [[-(-totals[case.name] // case.cycle_time) for case in cases]],
        "optimum": [[case.optimum[end] for case in cases] for end in (0, 1)],
    }
    print_row(f"{title}: ours (paper)", *map(str.upper, SCORING_RULES), "Best of 4", heading=True)
    for base, ends in bases.items():
        figures = [[_figures(column, end) for end in ends] for column in columns]
        for row, name in enumerate(
            ("equal to", "mean distance from", "mean relative distance from")
        ):
            ours = ["-".join(sorted({end[row] for end in column}, key=float)) for column in figures]
            theirs = [f" ({figure})" for figure in paper.get(f"{name} {base}", "").split()] or [
                ""
            ] * 5
            print_row(f"{name} {base}", *map(str.__add__, ours, theirs))
    checked = "Each rule equals the reference on all rows. " if data.HAS_REFERENCES else ""
    print(f"\n{checked}Best of four: {seconds:.1f} s.\n")


def _stations(case: data.Case, rule: str) -> int:
    stations = ushape.hup(case.network, case.cycle_time, rule).stations
    if stations != case.reference.get(rule, stations):
        raise SystemExit(
            f"{case.name} at {case.cycle_time}: {rule} gives {stations}, not {case.reference}"
        )
    return stations


def _figures(stations: list[int], base: list[int]) -> tuple[str, str, str]:
    pairs = list(zip(stations, base, strict=True))
    return (
        str(sum(s == b for s, b in pairs)),
        f"{fmean(s - b for s, b in pairs):.2f}",
        f"{fmean((s - b) / b for s, b in pairs):.3f}",
    )


if __name__ == "__main__":
    main()
