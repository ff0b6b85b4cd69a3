"""Determinants: the values that come from files."""

from collections.abc import Collection

import polars as pl

from settlements.rules import exact, tables
from settlements.rules.errors import CannotSettle
from settlements.rules.formula.arithmetic import Expression
from settlements.rules.formula.workspace import Workspace
from settlements.rules.intervals import Grain
from settlements.rules.points import PointType
from settlements.rules.tables import Table


class Determinant(Expression):
    """An input under its Protocol name. `otherwise` stands in for it where no file gives it."""

    def __init__(
        self, name: str, description: str, unit: str, grain: Grain, keys: str = "", otherwise: Expression | None = None
    ) -> None:
        super().__init__(*([otherwise] if otherwise else []))
        self.name, self.description, self.unit, self.otherwise = name, description, unit, otherwise
        self.grain, self.keys = grain, tables.in_order(keys.split())
        if otherwise and (otherwise.keys, otherwise.grain) != (self.keys, grain):
            raise TypeError(f"{name} and its stand-in differ in keys or grain.")

    def __str__(self) -> str:
        return self.name

    @property
    def required_keys(self) -> tuple[str, ...]:
        return tuple(key for key in self.keys if key != "key")

    @property
    def allowed_keys(self) -> tuple[str, ...]:
        return self.keys

    def definition(self) -> str | None:
        return f"{self.name} = {self.otherwise}, unless given" if self.otherwise else None

    def is_given(self, space: Workspace) -> bool:
        return self.name in space.inputs.series

    def given(self, space: Workspace) -> Table:
        def add_up_detail() -> Table:
            if not self.is_given(space):
                return Table.empty(space.count(self.grain))
            return space.inputs.series[self.name].summed_to(self.keys, skip_unknown=True)

        return space.remember(self, add_up_detail)

    def why_unknown(self, space: Workspace, row: pl.DataFrame, interval: int) -> str:
        where = "".join(f" at {row[key][0]}" for key in self.keys)
        return f"{self.name} is missing{where} in {space.name_interval(self.grain, interval)}"


class Price(Determinant):
    """A value that must be given wherever a quantity needs it. Its stand-in serves only for a whole day."""

    def active_rows(self, space: Workspace) -> pl.DataFrame:
        return tables.no_rows()

    def values(self, space: Workspace, rows: pl.DataFrame) -> pl.Series:
        given = self.given(space)
        values = given.look_up(rows, self.keys)
        if not self.otherwise:
            return values
        is_absent = tables.each_repeated(given.find(rows, self.keys).is_null(), given.width)
        return exact.choose(is_absent, self.otherwise.values(space, rows), values)

    def why_unknown(self, space: Workspace, row: pl.DataFrame, interval: int) -> str:
        if self.otherwise and self.given(space).find(row, self.keys)[0] is None:
            return self.otherwise.why_unknown(space, row, interval)
        return super().why_unknown(space, row, interval)


class Quantity(Determinant):
    """A value that is zero where it is not given. A file may break it down further; the parts are added up."""

    def __init__(
        self,
        name: str,
        description: str,
        unit: str,
        grain: Grain,
        keys: str,
        *,
        otherwise: Expression | None = None,
        only_at: Collection[PointType] = tuple(PointType),
        is_signed: bool = False,
        caution: str = "",
    ) -> None:
        super().__init__(name, description, unit, grain, keys, otherwise)
        self.only_at, self.is_signed, self.caution = only_at, is_signed, caution

    @property
    def allowed_keys(self) -> tuple[str, ...]:
        return tables.in_order((*self.keys, "resource", "key", *(["point"] if "resource" in self.keys else [])))

    def active_rows(self, space: Workspace) -> pl.DataFrame:
        derived = self.table_at(space, super().active_rows(space))
        return tables.distinct(self.given(space).active_rows(), derived.active_rows())

    def values(self, space: Workspace, rows: pl.DataFrame) -> pl.Series:
        given = self.given(space)
        stand_in = self.otherwise.values(space, rows) if self.otherwise else exact.constant(0)
        if not given.rows.height:
            return stand_in
        values, stand_in = exact.aligned(given.look_up(rows, self.keys), stand_in)
        return values.fill_null(stand_in)

    def check(self, space: Workspace) -> None:
        """Refuse a quantity at a type of point whose formula would leave it unbilled."""
        if self.caution and self.is_given(space):
            space.warn(f"{self.name} {self.caution}.")
        if len(self.only_at) == len(PointType):
            return
        for point in self.given(space).active_rows()["point"].unique().sort():
            if (found := space.inputs.point_type(point)) not in self.only_at:
                expected = " or ".join(point_type.label for point_type in self.only_at)
                raise CannotSettle(
                    f"{self.name} is given at {point}, which is a {found.label}; it belongs at a {expected}. "
                    "Set it to zero there, or give the point's type in a Settlement Point file."
                )


class Flag(Quantity):
    """1 where something holds, and otherwise 0."""

    def __init__(self, name: str, description: str, grain: Grain, keys: str) -> None:
        super().__init__(name, description, "0 or 1", grain, keys)
