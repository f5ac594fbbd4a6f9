"""The anytime exact search. Private: use `ushape.solve`. docs/method.md explains the method."""
