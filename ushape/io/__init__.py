"""Files in and out, with a module for each format. Private: use `ushape.read`."""
