"""HUP, the heuristic of Plebani and Chen. Private, but for `python -m ushape.heuristic`."""
