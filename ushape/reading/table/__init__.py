"""A table of tasks is understood in three steps: its `shape`, its `columns` and its `rows`."""
