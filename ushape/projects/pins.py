"""To the solver, a pin is a `fixed_stage` and a `fixed_side` rule."""

from dataclasses import replace

from ushape.basics.errors import InfeasibleError
from ushape.model.rules import FixedSide, FixedStage
from ushape.projects.line import Brief, Line


class PinConflictError(InfeasibleError):
    """No balance keeps the pins of these `tasks`."""

    def __init__(self, message: str, tasks: tuple[str, ...]) -> None:
        super().__init__(message)
        self.tasks = tasks


def with_pins(line: Line) -> Brief:
    """Return the line's brief with its pins as rules. They may narrow a task's own, no more."""
    for violation in line.violations:
        tasks = line.brief.ids(violation.tasks)
        if violation.kind in ("fixed_stage", "fixed_side") and line.pins.issuperset(tasks):
            raise PinConflictError(f"{violation.text}, and is pinned there", tasks)
    graph = line.brief.graph.copy()
    for task in line.pins:
        stage, side, _ = line.places[task]
        graph.nodes[task].update(fixed_stage=stage, fixed_side=side)
    return replace(line.brief, graph=graph)


def as_pin_conflict(error: InfeasibleError, line: Line) -> PinConflictError:
    """Return the solver's conflict, with the rules that came from pins worded as pins."""
    network, message = line.brief.problem.network, str(error)
    culprits: dict[str, None] = {}
    for task in sorted(line.pins, key=network.index.__getitem__):
        number, (stage, side, _) = network.index[task], line.places[task]
        wordings = {
            network.describe(FixedStage(number, frozenset([stage]))): f"stage {stage}",
            network.describe(FixedSide(number, side)): f"the {side}",
        }
        for words, where in wordings.items():
            if words in message:
                message = message.replace(
                    words, f"task {network.name(number)} is pinned to {where}"
                )
                culprits[task] = None
    return PinConflictError(message, tuple(culprits))
