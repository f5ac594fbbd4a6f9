"""`python -m ushape`, the same as the `ushape` command."""

import sys

from ushape.cli import main

if __name__ == "__main__":
    sys.exit(main())
