"""Sizes beyond which input is refused. All lie far above real use."""

MAX_TASKS = 20_000
MAX_ARCS = 1_000_000
MAX_FILE_BYTES = 50_000_000
MAX_CELLS = 5_000_000  # that one sheet of a workbook spans
MAX_STAGE = MAX_TASKS

# The total time and the cycle time, scaled to whole numbers. Their sum still fits 64 bits.
MAX_TICKS = 4 * 10**18
