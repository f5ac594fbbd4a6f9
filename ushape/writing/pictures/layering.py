"""A layered layout of a precedence graph, after Sugiyama. It needs no Graphviz."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from statistics import fmean

from ushape.model.closure import essential
from ushape.model.network import Network

_SWEEPS = 12


class Layering:
    """Nodes 0..n-1 are the tasks. Further nodes are the bends of arcs that pass a layer."""

    def __init__(self, network: Network) -> None:
        successors = essential(network.successors, network.descendants)
        self.layer = [0] * len(network)
        for task in network.order:
            for successor in successors[task]:
                self.layer[successor] = max(self.layer[successor], self.layer[task] + 1)
        for task in reversed(network.order):  # a branch starts no earlier than it must
            if len(successors[task]) >= max(1, len(network.predecessors[task])):
                self.layer[task] = min(self.layer[other] for other in successors[task]) - 1
        self.depth = max(self.layer) + 1
        self.routes = [[task, other] for task, others in enumerate(successors) for other in others]

    @property
    def bends(self) -> int:
        """How many bends it takes to lead all arcs between the tasks of the layers they pass."""
        return sum(self.layer[route[-1]] - self.layer[route[0]] - 1 for route in self.routes)

    def add_bends(self) -> None:
        """Give each arc a node of its own in every layer that it passes."""
        for route in self.routes:
            passed = range(self.layer[route[0]] + 1, self.layer[route[-1]])
            route[1:1] = range(len(self.layer), len(self.layer) + len(passed))
            self.layer += passed

    def rows(self) -> list[list[int]]:
        """Return the nodes of each layer."""
        rows: list[list[int]] = [[] for _ in range(self.depth)]
        for node, layer in enumerate(self.layer):
            rows[layer].append(node)
        return rows

    def arrange(self, widths: Sequence[float], room: float) -> list[float]:
        """Return each node's centre: near those of its neighbours, and clear of the others."""
        above: list[list[int]] = [[] for _ in self.layer]
        below: list[list[int]] = [[] for _ in self.layer]
        for route in self.routes:
            for upper, lower in pairwise(route):
                above[lower].append(upper)
                below[upper].append(lower)
        rows, x = self.rows(), [room / 2] * len(self.layer)
        for sweep in range(2 * _SWEEPS + 1):
            upward, settling = sweep % 2, sweep > _SWEEPS
            for row in reversed(rows) if upward else rows:
                wish = {}
                for node in row:
                    near = below[node] + above[node] if settling else (above, below)[upward][node]
                    wish[node] = fmean(x[other] for other in near) if near else x[node]
                row.sort(key=wish.__getitem__)
                placed = _spaced([wish[node] for node in row], [widths[node] for node in row], room)
                for node, centre in zip(row, placed, strict=True):
                    x[node] = centre
        shift = (room - min(x) - max(x)) / 2
        shift = min(
            max(shift, *(w / 2 - c for c, w in zip(x, widths, strict=True))),
            *(room - c - w / 2 for c, w in zip(x, widths, strict=True)),
        )
        return [centre + shift for centre in x]


def _spaced(wishes: list[float], widths: list[float], room: float) -> list[float]:
    """Return the centres nearest to the wishes that keep order and distance (pooled violators)."""
    offsets = [end - width / 2 for end, width in zip(accumulate(widths), widths, strict=True)]
    pools: list[tuple[float, int]] = []
    for wish, offset in zip(wishes, offsets, strict=True):
        total, count = wish - offset, 1
        while pools and pools[-1][0] / pools[-1][1] > total / count:
            earlier, size = pools.pop()
            total, count = total + earlier, count + size
        pools.append((total, count))
    slack = room - sum(widths)
    shifts = [min(max(total / count, 0), slack) for total, count in pools for _ in range(count)]
    return [shift + offset for shift, offset in zip(shifts, offsets, strict=True)]
