"""`python -m ushape.heuristic`."""

import sys
from functools import partial

from ushape.cli import launch

main = partial(launch, "python -m ushape.heuristic", "ushape.cli.commands.heuristic")

if __name__ == "__main__":
    sys.exit(main())
