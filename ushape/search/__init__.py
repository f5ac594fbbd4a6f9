"""The anytime exact search. Private: use `ushape.solve`. docs/search.md explains the method."""
