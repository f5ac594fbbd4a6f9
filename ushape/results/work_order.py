"""What has to be done to turn today's line into the new one, in words and rows."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from ushape.basics.wording import counted, listed, printable
from ushape.model.balance import Balance, plan_of, problem_of
from ushape.model.feasibility import find_violations
from ushape.model.moves import Moves, Restaffed
from ushape.model.problem import Plan
from ushape.results.figures import Times
from ushape.results.legs import Place, with_legs
from ushape.results.usage import Usage, usages


class Step(NamedTuple):
    """One row of the order. Only "move" counts as a move."""

    action: Literal["move", "add", "remove", "change leg"]
    task: int | None  # None for a task that is gone
    name: str
    description: str
    source: str  # a stage of today's line, or ""
    target: str  # a stage of the new line, or ""


@dataclass(frozen=True)
class WorkOrder:
    """The moves that lead to a balance, as the text, the report and the workbook give them."""

    balance: Balance
    moves: Moves

    @cached_property
    def labels(self) -> list[str]:
        """The names of today's stages."""
        return list(map(printable, self.moves.current.labels))

    @cached_property
    def origins(self) -> dict[int, str]:
        """For each new stage that exists today, its name there."""
        return {new: self.labels[old] for old, new in self.moves.matching.items()}

    @cached_property
    def steps(self) -> list[Step]:
        """The moves, then the tasks that are new, are gone, and change only their leg."""
        moves, today = self.moves, self.moves.current
        network = problem_of(self.balance).network
        place = {
            network.ids[task]: (stage, side)
            for stage, legs in enumerate(plan_of(self.balance))
            for side, tasks in zip(("front", "back"), legs, strict=True)
            for task in tasks
        }

        def row(name: Hashable) -> tuple[int | None, str, str, str, str]:
            task = network.index.get(name)
            description = "" if task is None else printable(network.descriptions[task])
            source = self.labels[today.stage_of[name]] if name in today.stage_of else ""
            target = self._target(*place[name]) if name in place else ""
            return task, printable(name), description, source, target

        moved = dict.fromkeys(move.task for move in moves.tasks)
        turned = (
            name for name, (_, side) in place.items() if today.side_of.get(name, side) != side
        )
        return [
            *(Step("move", *row(name)) for name in moved),
            *(Step("add", *row(name)) for name, _ in moves.added),
            *(Step("remove", *row(name)) for name in moves.gone),
            *(Step("change leg", *row(name)) for name in turned if name not in moved),
        ]

    @cached_property
    def actions(self) -> dict[int, str]:
        """What happens to each task that has a row."""
        return {step.task: step.action for step in self.steps if step.task is not None}

    def _target(self, stage: int, side: str) -> str:
        """Return '3, back (today's OP20)': stages are numbered afresh when one opens or closes."""
        where = f"{stage + 1}, {side}" if self.balance.layout == "u" else str(stage + 1)
        if stage not in self.origins:
            return f"{where} (opened)"
        same = self.origins[stage] == str(stage + 1)
        return where if same else f"{where} (today's {self.origins[stage]})"

    @property
    def verdict(self) -> str:
        """The number of moves, and what is proved about it."""
        count, bound = self.moves.count, self.moves.lower_bound
        if not count:
            return "no task moves"
        moving = f"{counted(count, 'task')} {'moves' if count == 1 else 'move'}"
        stations = counted(self.balance.stations, "station")
        if count == bound:
            return f"{moving}, proved the fewest for {stations}"
        least = f"; no fewer than {bound:,} will do" if bound else ""
        return f"{moving}, not proved the fewest for {stations}{least}"

    @property
    def trade_off(self) -> str | None:
        """'20 stations with 9 moves, or 21 with 2', if there is a choice."""
        if len(self.moves.options) < 2:
            return None
        phrases: list[str] = []
        for stations, moves, bound in self.moves.options:
            if phrases:
                phrase = f"{stations:,} with {moves:,}"
            else:
                phrase = f"{counted(stations, 'station')} with {counted(moves, 'move')}"
            if bound < moves:
                phrase += f" (not proved; at least {bound:,})" if bound else " (not proved)"
            phrases.append(phrase)
        return ", or ".join(phrases)

    @property
    def fewer_stations(self) -> str | None:
        """Say so if stations were spent to save moves."""
        fewest = min((option.stations for option in self.moves.options), default=None)
        if fewest is None or fewest >= self.balance.stations:
            return None
        return f"{counted(fewest, 'station')} would do, with more moves"

    @property
    def stage_changes(self) -> list[str]:
        """A sentence for the stages to open, one for those to close, and one for each restaffed."""
        opened = [str(stage + 1) for stage in self.moves.opened]
        closed = [self.labels[stage] for stage in self.moves.closed]
        sentences = []
        if opened:
            sentences.append(f"Open {_stages(opened)} of the new line.")
        if closed:
            sentences.append(f"Close {_stages(closed)} of today's line.")
        return [*sentences, *map(self._restaffing, self.moves.restaffed)]

    def _restaffing(self, stage: Restaffed) -> str:
        name = f"stage {self.labels[stage.source]} of today's line"
        stations = counted(stage.after, "station")
        if stage.before is None:
            return f"Staff {name} with {stations} side by side: this is no move."
        change = abs(stage.after - stage.before)
        direction = "more" if stage.after > stage.before else "fewer"
        people = f"one {direction} person" if change == 1 else f"{change:,} {direction} people"
        return f"Give {name} {stations} in place of {stage.before:,}: {people}, no move."

    @cached_property
    def _plan_today(self) -> Plan:
        problem, today = problem_of(self.balance), self.moves.current
        places = [
            Place(task, today.stage_of[name], today.side_of.get(name))
            for task, name in enumerate(problem.network.ids)
            if name in today.stage_of
        ]
        return with_legs(problem, places, len(today.labels))

    @cached_property
    def today(self) -> list[Usage]:
        """Today's stages with the tasks that remain, at the new times and the new cycle time."""
        return usages(problem_of(self.balance), self._plan_today)

    def faults_today(self) -> Iterator[str]:
        """Yield why today's line cannot stay as it is, by the names of its own stages."""
        problem = problem_of(self.balance)
        network, times = problem.network, Times.of(problem.network)
        for label, stage in zip(self.labels, self.today, strict=True):
            for gauge in (gauge for gauge in stage.gauges if gauge.used > gauge.allowed):
                limit = f"the {gauge.name}" if gauge.timed else f"the limit on {gauge.name}"
                used, allowed = gauge.figures(times)
                yield f"Stage {label} breaks {limit}: it needs {used}, and may have {allowed}."
        for kind, _, tasks, _ in find_violations(problem, self._plan_today):
            if kind == "precedence":
                first, then = map(network.name, tasks)
                yield f"Task {first} must come before task {then}, but is reached later."
            elif kind in _BROKEN:
                yield f"{_BROKEN[kind]}: {network.names(tasks)}."

    def side_by_side(self) -> list[tuple[int | None, int | None]]:
        """Return (today's stage, new stage) along the line, with None opposite an unmatched one."""
        pairs: list[tuple[int | None, int | None]] = []
        old = new = 0
        ends = (len(self.labels), len(self.balance.stages))
        for next_old, next_new in (*sorted(self.moves.matching.items()), ends):
            pairs += [(stage, None) for stage in range(old, next_old)]
            pairs += [(None, stage) for stage in range(new, next_new)]
            pairs.append((next_old, next_new))
            old, new = next_old + 1, next_new + 1
        return pairs[:-1]


def _stages(names: list[str]) -> str:
    return f"{'stage' if len(names) == 1 else 'stages'} {listed(names, len(names))}"


_BROKEN = {
    "together": "In different stages, though they must be together",
    "apart": "In one stage, though they must be apart",
    "long_tasks": "In one stage, though each needs parallel stations",
    "fixed_stage": "Not in its fixed stage",
    "fixed_side": "Not on its fixed side",
    "layout": "On the back, which a straight line lacks",
}
