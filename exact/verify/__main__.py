"""`python -m exact.verify`."""

import sys
from functools import partial

from ushape.cli import launch

main = partial(launch, "python -m exact.verify", "exact.verify.command")

if __name__ == "__main__":
    sys.exit(main())
