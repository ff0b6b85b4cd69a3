from collections.abc import Callable
from dataclasses import dataclass, field

from settlements.rules.inputs import DayInputs
from settlements.rules.intervals import Grain, endings
from settlements.rules.tables import Table


@dataclass
class Workspace:
    """What the formulas of one run share: its inputs, the results so far and its warnings."""

    inputs: DayInputs
    is_partial: bool
    charge_types: frozenset[object]
    """Those that the rulebook has. Any other counts as zero, so one formula can serve several rulebooks."""
    warnings: list[str] = field(default_factory=list)
    _tables: dict[object, Table] = field(default_factory=dict)

    def count(self, grain: Grain) -> int:
        return grain.count(self.inputs.operating_day)

    def remember(self, subject: object, work_out: Callable[[], Table]) -> Table:
        if subject not in self._tables:
            self._tables[subject] = work_out()
        return self._tables[subject]

    def warn(self, warning: str) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)

    def name_interval(self, grain: Grain, index: int) -> str:
        day = self.inputs.operating_day
        if grain is Grain.DAY:
            return day.isoformat()
        return f"interval {index + 1} (ending {endings(day, grain)[index]}) of {day}"
