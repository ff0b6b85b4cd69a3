"""The engine's one data structure: a set of series over the intervals of a day.

Joins and groupings work on the keys, of which there are few. The values are many, so they lie in one flat column and
move only by position.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

import polars as pl

from settlements.rules import exact

KEYS = ("participant", "point", "sink", "resource", "key")
"""What can tell two series of one determinant apart. A key that does not apply is the empty string."""


def in_order(keys: Iterable[str]) -> tuple[str, ...]:
    wanted = set(keys)
    return tuple(key for key in KEYS if key in wanted)


def no_rows() -> pl.DataFrame:
    return pl.DataFrame(schema=dict.fromkeys(KEYS, pl.String))


def market_row() -> pl.DataFrame:
    """The one row of a series that has no keys."""
    return pl.DataFrame({key: [""] for key in KEYS})


def project(rows: pl.DataFrame, keys: Sequence[str]) -> pl.DataFrame:
    """The same rows, with every key outside `keys` blanked."""
    return rows.with_columns(pl.lit("").alias(key) for key in KEYS if key not in keys)


def distinct(*row_sets: pl.DataFrame) -> pl.DataFrame:
    present = [rows for rows in row_sets if rows.height]
    return pl.concat(present).unique().sort(KEYS) if present else no_rows()


def positions(length: int) -> pl.Series:
    return pl.int_range(length, dtype=pl.UInt32, eager=True)


def each_repeated(values: pl.Series, times: int) -> pl.Series:
    return values if times == 1 else values.gather(positions(len(values) * times) // times)


@dataclass(frozen=True)
class Table:
    rows: pl.DataFrame
    """One row for each series, with the columns `KEYS`."""
    values: pl.Series
    """Every interval of the first series, then of the second, and so on."""
    width: int
    """Intervals in each series."""

    @staticmethod
    def empty(width: int) -> "Table":
        return Table(no_rows(), pl.Series(dtype=exact.MONEY), width)

    def find(self, rows: pl.DataFrame, keys: Sequence[str]) -> pl.Series:
        """Where each of `rows` stands in this table, going by `keys`; null where it does not."""
        located = project(rows, keys).join(self.rows.with_row_index(), on=KEYS, how="left", maintain_order="left")
        return located["index"]

    def take(self, row_numbers: pl.Series) -> pl.Series:
        return self.values.gather(self.slots(row_numbers))

    def look_up(self, rows: pl.DataFrame, keys: Sequence[str]) -> pl.Series:
        """The values for `rows`, unknown where this table has no such series."""
        if not self.rows.height:
            return pl.Series([None], dtype=self.values.dtype)
        return self.take(self.find(rows, keys))

    def look_up_or_zero(self, rows: pl.DataFrame, keys: Sequence[str]) -> pl.Series:
        """The values for `rows`, zero where this table has no such series."""
        if not self.rows.height:
            return exact.constant(0)
        zeros = exact.repeated(exact.constant(0).cast(self.values.dtype), self.width)
        found = self.find(rows, keys).fill_null(self.rows.height)
        return pl.concat([self.values, zeros], rechunk=True).gather(self.slots(found))

    def summed_to(self, keys: Sequence[str], *, skip_unknown: bool = False) -> "Table":
        """Add up the series that agree on `keys`."""
        projected = project(self.rows, keys)
        totals = Table(distinct(projected), self.values, self.width)
        if totals.rows.height == self.rows.height:
            return Table(projected, self.values, self.width)
        slots = self.slots(totals.find(projected, keys))
        return Table(totals.rows, exact.sum_by(self.values, slots, skip_unknown=skip_unknown), self.width)

    def followed_by(self, other: "Table") -> "Table":
        return Table(
            pl.concat([self.rows, other.rows]), pl.concat(exact.aligned(self.values, other.values)), self.width
        )

    def active_rows(self) -> pl.DataFrame:
        """The series that are known to be other than zero in some interval."""
        if not self.rows.height:
            return self.rows
        is_active = (self.values.to_physical() != 0).fill_null(False)
        return self.rows.filter(is_active.reshape((-1, self.width)).arr.any())

    def daily_totals(self) -> pl.Series:
        return exact.sum_by(self.values, positions(len(self.values)) // self.width)

    def totals_by_participant(self) -> dict[str, Decimal]:
        if not self.rows.height:
            return {}
        totals = Table(self.rows, self.daily_totals(), 1).summed_to(["participant"])
        return dict(zip(totals.rows["participant"], totals.values, strict=True))

    def as_lists(self) -> pl.DataFrame:
        """The rows, each with its intervals in a list named `values`."""
        return self.rows.with_columns(values=self.values.reshape((-1, self.width)).arr.to_list())

    def slots(self, row_numbers: pl.Series) -> pl.Series:
        """Where in `values` the intervals of those rows lie."""
        offsets = positions(len(row_numbers) * self.width) % self.width
        return each_repeated(row_numbers * self.width, self.width) + offsets
