"""`python -m exact.compare`."""

import sys
from functools import partial

from ushape.cli import launch

main = partial(launch, "python -m exact.compare", "exact.comparison")

if __name__ == "__main__":
    sys.exit(main())
