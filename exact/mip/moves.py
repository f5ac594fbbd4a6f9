"""The fewest moves from today's line, as a second objective of the program."""

from collections.abc import Iterator, Sequence
from typing import Any

import pulp

from exact.mip.program import Program
from ushape.model.moves import best_matching, count_moves
from ushape.model.problem import Plan


class MoveRows:
    """The binary `match[h, k]` makes today's stage h the new stage k."""

    def __init__(self, program: Program, homes: Sequence[int | None]) -> None:
        self.program, self.homes = program, homes
        self.today = sorted({home for home in homes if home is not None})
        self.match = {
            (home, stage): program.integer(f"match_{home + 1}_{stage + 1}", 1)
            for home in self.today
            for stage in program.stages
        }
        self.moves = program.integer("moves", len(homes))
        self.weight = program.horizon + 1  # of a move, which outweighs all layers
        self.objective = self.weight * self.moves + pulp.lpSum(program.layers)

    def rows(self) -> Iterator[Any]:
        """Yield all constraints. The program's own must have been made."""
        yield from self._one_to_one_in_order()
        yield from self._staying()

    def _one_to_one_in_order(self) -> Iterator[Any]:
        """At most one match lies on a path to later new stages and earlier stages of today.

        Two matches on such a path share a stage or cross. `path` is the most on any up to there.
        """
        later_home: list[Any] = [0] * len(self.program.stages)
        for home in reversed(self.today):
            earlier_stage = 0
            for stage in self.program.stages:
                path = self.program.share(f"path_{home + 1}_{stage + 1}")
                yield path >= self.match[home, stage] + later_home[stage]
                yield path >= self.match[home, stage] + earlier_stage
                later_home[stage] = earlier_stage = path

    def _staying(self) -> Iterator[Any]:
        """A task stays if it is in the stage that is matched to its own. The others move."""
        old = {task: home for task, home in enumerate(self.homes) if home is not None}
        stays = []
        for task, home in old.items():
            for stage, inside in self.program.x[task].items():
                stays.append(self.program.share(f"stays_{task + 1}_{stage + 1}"))
                yield stays[-1] <= inside
                yield stays[-1] <= self.match[home, stage]
        yield self.moves + pulp.lpSum(stays) >= len(old)

    def values_of(self, plan: Plan) -> dict[str, int]:
        """Return the whole variables' values for a plan."""
        matched = {self.match[pair].name: 1 for pair in best_matching(self.homes, plan).items()}
        return {**matched, self.moves.name: count_moves(self.homes, plan)}
