"""The one place that reads: networks and balances from files. Private: use `ushape.read`."""
