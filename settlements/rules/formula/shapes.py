"""Expressions that name a value or change its keys or grain."""

from collections.abc import Mapping

import polars as pl

from settlements.rules import exact, tables
from settlements.rules.formula.arithmetic import Expression
from settlements.rules.formula.workspace import Workspace
from settlements.rules.intervals import Grain
from settlements.rules.points import PointType
from settlements.rules.tables import Table


class Term(Expression):
    """An intermediate value with a name of its own. It is not rounded."""

    def __init__(self, name: str, formula: Expression) -> None:
        super().__init__(formula)
        self.name = name

    def __str__(self) -> str:
        return self.name

    def definition(self) -> str:
        return f"{self.name} = {self.operands[0]}"

    def values(self, space: Workspace, rows: pl.DataFrame) -> pl.Series:
        return self.operands[0].values(space, rows)


class AtSink(Expression):
    """A price at the sink of a path. Written plainly, a price is that of the source."""

    def __init__(self, price: Expression) -> None:
        super().__init__(price)
        self.keys = ("sink",)

    def __str__(self) -> str:
        return f"{self.operands[0]}[sink]"

    def values(self, space: Workspace, rows: pl.DataFrame) -> pl.Series:
        return self.operands[0].values(space, rows.with_columns(point="sink"))

    def why_unknown(self, space: Workspace, row: pl.DataFrame, interval: int) -> str:
        return super().why_unknown(space, row.with_columns(point="sink"), interval)


class SumOver(Expression):
    """The sum over one or more keys. With `sink_as_point`, paths are added up at the point where they end."""

    def __init__(self, keys: str, term: Expression, *, sink_as_point: bool = False) -> None:
        super().__init__(term)
        self.over, self.sink_as_point = keys.split(), sink_as_point
        if not set(self.over) <= set(term.keys):
            raise TypeError(f"{term} has no key {keys}.")
        self.keys = tuple(key for key in term.keys if key not in self.over)

    def __str__(self) -> str:
        if self.sink_as_point:
            return f"SUM_paths_ending_here({self.operands[0]})"
        return f"SUM_{'_'.join(self.over)}({self.operands[0]})"

    def table(self, space: Workspace) -> Table:
        return space.remember(self, lambda: self._terms(space).summed_to(self.keys))

    def active_rows(self, space: Workspace) -> pl.DataFrame:
        return self.table(space).rows

    def values(self, space: Workspace, rows: pl.DataFrame) -> pl.Series:
        return self.table(space).look_up_or_zero(rows, self.keys)

    def why_unknown(self, space: Workspace, row: pl.DataFrame, interval: int) -> str:
        terms = self.operands[0].table(space)
        unknown = terms.rows.filter(terms.values.gather_every(terms.width, interval).is_null())
        ours = unknown.join(row, on=self.keys, how="semi") if self.keys and not self.sink_as_point else unknown
        return self.operands[0].why_unknown(space, ours.head(1), interval)

    def _terms(self, space: Workspace) -> Table:
        terms = self.operands[0].table(space)
        return Table(terms.rows.with_columns(point="sink"), terms.values, terms.width) if self.sink_as_point else terms


class SumIntervals(Expression):
    """The sum over the intervals of each hour, or of the day."""

    def __init__(self, per: Grain, term: Expression) -> None:
        super().__init__(term)
        self.grain = per

    def __str__(self) -> str:
        return f"SUM_{self.grain.value}({self.operands[0]})"

    def values(self, space: Workspace, rows: pl.DataFrame) -> pl.Series:
        terms = self.operands[0].table_at(space, rows)
        per_total = terms.width // space.count(self.grain)
        total = exact.constant(0)
        for offset in range(per_total):
            total = exact.add(total, terms.values.gather_every(per_total, offset))
        return total


class ByPointType(Expression):
    """A formula that depends on the type of the Settlement Point."""

    def __init__(self, cases: Mapping[PointType, Expression]) -> None:
        super().__init__(*dict.fromkeys(cases.values()))
        self.cases = {point_type: cases[point_type] for point_type in PointType}

    def __str__(self) -> str:
        def types(formula: Expression) -> str:
            return " or ".join(point_type.label for point_type, case in self.cases.items() if case is formula)

        return "; ".join(f"{formula} at a {types(formula)}" for formula in self.operands)

    def values(self, space: Workspace, rows: pl.DataFrame) -> pl.Series:
        width = space.count(self.grain)
        case_of = {point: self.operands.index(self._case(space, point)) for point in rows["point"].unique()}
        by_case = rows.with_row_index().with_columns(case=rows["point"].replace_strict(case_of)).partition_by("case")
        results = []
        for ours in by_case:
            values = self.operands[ours["case"][0]].values_in(self.grain, space, ours.select(tables.KEYS))
            results.append(exact.repeated(values, ours.height * width))
        in_case_order = Table(pl.concat(by_case).select(tables.KEYS), pl.concat(exact.aligned(*results)), width)
        return in_case_order.take(pl.concat(by_case)["index"].arg_sort())

    def why_unknown(self, space: Workspace, row: pl.DataFrame, interval: int) -> str:
        return self._case(space, row["point"][0]).why_unknown(space, row, interval)

    def _case(self, space: Workspace, point: str) -> Expression:
        return self.cases[space.inputs.point_type(point)]
