"""Many problems in one resumable run. Private: use `ushape batch`."""
