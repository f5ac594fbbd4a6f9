"""`python -m exact.mip`."""

import sys
from functools import partial

from ushape.cli import launch

main = partial(launch, "python -m exact.mip", "exact.mip.command")

if __name__ == "__main__":
    sys.exit(main())
