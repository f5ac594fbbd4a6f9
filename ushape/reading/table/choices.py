"""The earlier form of a reading plan, which its last users still build."""

from typing import NamedTuple

from ushape.model.limits import Limits, limit_columns
from ushape.reading.plan import ReadingPlan


class Choices(NamedTuple):
    """Use `ReadingPlan`."""

    sheet: str | int | None = None
    id_column: str | int | None = None
    time_column: str | int | None = None
    predecessors_column: str | int | None = None
    arcs: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    in_order: bool = False
    models: tuple[str, ...] = ()
    spread: str | None = None
    max_sum: tuple[str, ...] = ()
    max_kinds: tuple[str, ...] = ()
    current: str | None = None

    def naming(self, limits: Limits) -> ReadingPlan:
        """Return the plan with the columns that limits name."""
        return ReadingPlan.of(self._asdict()).naming(limits, self.current)

    def plan(self) -> ReadingPlan:
        """Return the plan."""
        named = {key: getattr(self, key) for key in ("models", "spread", "max_sum", "max_kinds")}
        return ReadingPlan.of(self._asdict()).naming(limit_columns(named), self.current)
