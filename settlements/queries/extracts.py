"""All that one statement was worked out from, and nothing of any other participant's."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

import polars as pl
from django.db.models import Q

from settlements.models import Series, Statement
from settlements.queries import runs, series, statements
from settlements.rules import catalog, exact, scope, tables
from settlements.rules.charge_type import ChargeType, Market
from settlements.rules.errors import CannotSettle
from settlements.rules.formula import MarketTotal
from settlements.rules.formula.workspace import Workspace
from settlements.rules.inputs import DayInputs, Value
from settlements.rules.rulebooks import RULEBOOKS, Rulebook
from settlements.rules.tables import KEYS, Table


@dataclass(frozen=True)
class Extract:
    statement: Statement
    stored: pl.DataFrame
    """Its own series and the prices at its points, oldest batch first, each with its `batch_id` and `row`."""
    inputs: DayInputs

    @property
    def rulebook(self) -> Rulebook:
        return RULEBOOKS[self.statement.run.rulebook]

    @cached_property
    def space(self) -> Workspace:
        return Workspace(self.inputs, True, frozenset(self.rulebook.charge_types))

    def origin(self, value: Value) -> tuple[int, int] | None:
        """The import that gave a value, and the row at which its series starts there."""
        versions = self._versions.get((value.determinant, *value.keys), [])
        return next(((batch, row) for batch, row, values in versions if values[value.interval - 1] is not None), None)

    @cached_property
    def _versions(self) -> dict[tuple[str, ...], list[tuple[int, int, list[Decimal | None]]]]:
        found: dict[tuple[str, ...], list[tuple[int, int, list[Decimal | None]]]] = {}
        for *identity, batch, row, values in (
            self.stored.reverse().select("determinant", *KEYS, "batch_id", "row", "values").rows()
        ):
            found.setdefault(tuple(identity), []).append((batch, row, values))
        return found

    def flags(self) -> Iterator[Value]:
        run, one = self.statement.run, Decimal(1)
        yield Value(scope.MARKET.name, ("", "", "", "", run.market), 1, one)
        yield Value(scope.RULEBOOK.name, ("", "", "", "", run.rulebook), 1, one)
        for point in sorted({*self.stored["point"], *self.stored["sink"]} & run.point_types.keys()):
            yield Value(scope.POINTTYPE.name, ("", point, "", "", run.point_types[point]), 1, one)


def of(statement: Statement) -> Extract:
    run, read = statement.run, _read(statement)
    stored = _stored(statement, read)
    inputs = runs.inputs_of(run, stored)
    own = {name: table for name, table in inputs.series.items() if name in read}
    totals = {
        total.name: Table(tables.market_row(), pl.Series(total.values, dtype=exact.INPUT), len(total.values))
        for total in run.market_totals.all()
    }
    extract = Extract(statement, stored, replace(inputs, series=own | totals))
    if run.is_partial:
        return extract
    billed = (catalog.CHARGE_TYPES[code] for code in statement.lines.values_list("charge_type", flat=True))
    spare = {ours.spare_cents.name: _spare_cents(extract, ours) for ours in billed if ours.spare_cents}
    given = {**extract.inputs.series, **{name: cents for name, cents in spare.items() if cents.rows.height}}
    return Extract(statement, stored, replace(extract.inputs, series=given))


def _read(statement: Statement) -> set[str]:
    """A whole market ignores any totals and spare cents that a file gave it."""
    run = statement.run
    rulebook, market = RULEBOOKS[run.rulebook], Market(run.market)
    charge_types = rulebook.charge_types_of(market)
    read = {found for ours in charge_types for found in (*ours.determinants(), ours.adjustment)}
    spare = {ours.spare_cents.name for ours in charge_types if ours.spare_cents and run.is_partial}
    return {found.name for found in read if not isinstance(found, MarketTotal)} | spare


def _stored(statement: Statement, determinants: set[str]) -> pl.DataFrame:
    run = statement.run
    pinned = Series.objects.filter(
        operating_day=run.operating_day, batch__in=run.batch_ids, determinant__in=determinants
    )
    points = {
        point
        for path in pinned.filter(participant=statement.participant_id).values_list("point", "sink")
        for point in path
    }
    ours = pinned.filter(Q(participant=statement.participant_id) | Q(participant="", point__in={"", *points}))
    found = series.frame(ours, {name: name for name in ("batch_id", "row", "determinant", *KEYS)})
    return found.cast({"batch_id": pl.Int64, "row": pl.Int64}).sort("batch_id", maintain_order=True)


def _spare_cents(extract: Extract, charge_type: ChargeType) -> Table:
    """What was billed, less the share rounded on its own. Largest remainder moves it by a cent at most."""
    alone = charge_type.table(extract.space)
    billed = {detail.keys: detail.intervals for detail in statements.details(extract.statement, charge_type.code)}
    cents = [
        row.amount - amount
        for _, *keys, amounts in (alone.as_lists().rows() if alone.rows.height else ())
        for row, amount in zip(billed[tuple(keys)], amounts, strict=True)
    ]
    if any(abs(cent) > exact.CENT for cent in cents):
        raise CannotSettle(f"{extract.statement}: {charge_type} is not what its inputs give. Run `verify`.")
    spare = pl.Series([cent or None for cent in cents], dtype=exact.INPUT)
    return Table(alone.rows, spare, alone.width) if any(cents) else Table.empty(alone.width)
