"""The integer program on every problem whose network has at most 30 tasks."""

import argparse

from benchmarks import data
from exact import mip


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=60)
    args = parser.parse_args()
    for title, cases in (("the 269", data.classic()), ("the 14,829", data.parallel())):
        results = []
        for case in cases:
            if len(case.network) <= 30:
                results.append(mip.solve(case.network, case.cycle_time, args.time_limit))
                case.confirm(int(results[-1].lower_bound), results[-1].stations)
                if results[-1].status != "optimal":
                    print(f"open: {case.name} at {case.cycle_time}", flush=True)
        proved = sum(result.status == "optimal" for result in results)
        times = [result.runtime for result in results]
        print(
            f"{title}: {proved} of {len(results)} proved, none against the reference; "
            f"{sum(times):.0f} s in all, {max(times):.1f} s at most",
            flush=True,
        )


if __name__ == "__main__":
    main()
