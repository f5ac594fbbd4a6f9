"""Where the tasks and arcs of the precedence graph stand, in the layers of the report's picture."""

from ushape.projects.line import Brief
from ushape.projects.stored import Json
from ushape.writing.pictures.layering import Layering

_BEND = 0.1  # the width of an arc that passes a layer, in widths of a task
_SLACK = 1  # the room beyond the widest layer, in which tasks can line up
_MOST_BENDS = 6_000


def graph_view(brief: Brief) -> Json:
    """Return `[x, layer]` of each task that has an arc, with x in widths of a task.

    An arc has the x at which it passes each layer between its ends. Arcs that a longer path
    implies are not among the `routes`.
    """
    network = brief.problem.network
    layering = Layering(network)
    if layering.bends <= _MOST_BENDS:
        layering.add_bends()
    linked = [t for t in range(len(network)) if network.predecessors[t] or network.successors[t]]
    widths = [0.0] * len(network) + [_BEND] * (len(layering.layer) - len(network))
    for task in linked:
        widths[task] = 1
    room = _SLACK + max(sum(widths[node] for node in row) for row in layering.rows())
    x = [round(centre, 2) for centre in layering.arrange(widths, room)]
    return {
        "width": room,
        "nodes": [
            {"task": name, "x": x[task], "layer": layering.layer[task]}
            for task, name in zip(linked, brief.ids(linked), strict=True)
        ],
        "routes": [
            {"ends": brief.ids([first, last]), "bends": [x[bend] for bend in bends]}
            for first, *bends, last in layering.routes
        ],
    }
