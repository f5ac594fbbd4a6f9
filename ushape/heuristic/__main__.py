"""`python -m ushape.heuristic`."""

import sys

from ushape.cli.heuristic import main

if __name__ == "__main__":
    sys.exit(main())
