"""A balance as a file states it, and what that amounts to for a network."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ushape.basics.wording import FORMULA, counted
from ushape.model.feasibility import violations
from ushape.model.network import Network
from ushape.model.problem import Layout, Plan, Problem
from ushape.model.rules import Side
from ushape.reading.files.sheet import id_of
from ushape.reading.table.references import Ids, shown


class Entry(NamedTuple):
    """One task in one stage, counted from 1. The side may be left open."""

    task: str
    stage: int
    side: Side | None


@dataclass
class StatedBalance:
    """Nothing in it has been checked against a network."""

    entries: list[Entry] = field(default_factory=list)
    stages: int = 0
    counts: dict[int, set[int]] = field(default_factory=dict)  # the stations claimed, by stage
    total: int | None = None  # and for the whole line
    cycle_time: Fraction | None = None
    layout: Layout | None = None

    def check(self, problem: Problem, counts: bool = True) -> tuple[Plan, list[str]]:
        """Return the plan with every open side worked out, and all that is wrong with it."""
        placed, found = self._placed(problem.network)
        backs = _backs(problem, placed)
        plan: list[tuple[list[int], list[int]]] = [([], []) for _ in range(self.stages)]
        for task, entry in placed:
            on_back = entry.side == "back" if entry.side else task in backs
            plan[entry.stage - 1][on_back].append(task)
        if not counts:
            return plan, found + violations(problem, plan)
        actual = [problem.stations_for([*front, *back]) for front, back in plan]
        claims = [
            min(self.counts.get(n, set()) - {q}, default=None) for n, q in enumerate(actual, 1)
        ]
        found += violations(problem, plan, claims)
        if self.total not in (None, sum(actual)):
            found.append(
                f"the line is said to have {counted(self.total or 0, 'station')}, "
                f"but its stages have {sum(actual):,}"
            )
        return plan, found

    def _placed(self, network: Network) -> tuple[list[tuple[int, Entry]], list[str]]:
        number = {id_of(str(name)): task for task, name in enumerate(network.ids)}
        ids, placed, unknown = Ids(number), [], list[str]()
        for entry in self.entries:
            text = id_of(entry.task)
            guarded = text.startswith("'") and FORMULA.match(text[1:])
            name = (guarded and ids.find(text[1:])) or ids.find(text)
            if name:
                placed.append((number[name], entry))
            else:
                cause = ids.why_unknown(text, text) if len(unknown) < 20 else "is not a task"
                unknown.append(f"stage {entry.stage} has {shown(text)}, which {cause}")
        return placed, unknown


def _backs(problem: Problem, placed: list[tuple[int, Entry]]) -> set[int]:
    """Return the tasks that cannot be in front. If any sides work, these with all others do."""
    if problem.layout == "straight":
        return set()
    network, entries = problem.network, dict(placed)
    backs = {rule.task for rule in network.rules.fixed_side if rule.side == "back"}
    for task in (task for task in network.order if task in entries):
        before = [other for other in network.predecessors[task] if other in entries]
        _, stage, side = entries[task]
        if side == "front":
            backs.discard(task)
        elif side == "back" or any(p in backs or entries[p].stage > stage for p in before):
            backs.add(task)
    return backs
