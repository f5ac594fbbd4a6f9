"""`ushape batch`: rows a second by the number of workers, and the driver's memory by the rows."""

import tempfile
from pathlib import Path

from benchmarks import data
from benchmarks.harness import print_row
from benchmarks.size.scaling import command

# The peak of the driver alone: what the system reports for a process includes its workers.
_DRIVER = """
import resource, sys
from pathlib import Path
from ushape.cli import main
status = main(sys.argv[2:])
Path(sys.argv[1]).write_text(str(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024))
sys.exit(status)
"""


def main() -> None:
    print_row("method", "rows", "jobs", "rows a second", "driver MB", "results MB", heading=True)
    for method, every, jobs in (("solve", 25, 1), ("solve", 25, 2), ("hup", 10, 2), ("hup", 1, 2)):
        cases = data.parallel()[::every]
        with tempfile.TemporaryDirectory() as folder:
            manifest, results, peak = (Path(folder, name) for name in ("m.csv", "r.jsonl", "peak"))
            manifest.write_text(
                "file,cycle_time\n" + "".join(f"{c.path},{c.cycle_time}\n" for c in cases)
            )
            options = ["--method", method, "--jobs", jobs, "--time-limit", 0.3]
            seconds, _ = command("-c", _DRIVER, peak, "batch", manifest, "-o", results, *options)
            size = f"{results.stat().st_size / 1e6:.0f}"
            print_row(
                method, len(cases), jobs, f"{len(cases) / seconds:.1f}", peak.read_text(), size
            )


if __name__ == "__main__":
    main()
