"""The one place that writes: results as files. Private: use `ushape.report`."""
