"""Market totals, and the sharing of a pot among participants."""

from collections.abc import Iterator

import polars as pl

from settlements.rules import exact, tables
from settlements.rules.errors import CannotSettle
from settlements.rules.formula.arithmetic import Expression
from settlements.rules.formula.shapes import SumOver
from settlements.rules.formula.variables import Determinant
from settlements.rules.formula.workspace import Workspace
from settlements.rules.intervals import Grain


class NeedsMarketTotals(Exception):
    """A partial market was not given the totals that an amount depends on."""


class MarketTotal(Determinant):
    """A sum over the whole market. A partial market cannot add it up, so there it comes from a file."""

    def __init__(self, name: str, *terms: Expression, unit: str = "$") -> None:
        sums: list[Expression] = [SumOver(" ".join(term.keys), term) for term in terms]
        self.total = sum(sums[1:], start=sums[0])
        super().__init__(name, f"Market total of {' and '.join(map(str, terms))}", unit, self.total.grain)
        self.operands = (self.total,)

    def definition(self) -> str:
        return f"{self.name} = {self.total}"

    def active_rows(self, space: Workspace) -> pl.DataFrame:
        return tables.market_row()

    def values(self, space: Workspace, rows: pl.DataFrame) -> pl.Series:
        if space.is_partial:
            given = self.given(space)
            if gaps := given.values.null_count():
                space.warn(
                    f"{self.name} is not given for {gaps} of {given.width} intervals, where it is taken as zero."
                )
            return exact.unknown_as_zero(given.look_up(rows, ()))
        if self.is_given(space):
            space.warn(f"{self.name} was given, but a whole market adds up its own totals.")
        return self.total.values(space, rows)

    def why_unknown(self, space: Workspace, row: pl.DataFrame, interval: int) -> str:
        return self.total.why_unknown(space, row, interval)


def require_totals(space: Workspace, *formulas: Expression) -> None:
    """In a partial market, each formula needs at least one of its market totals. The rest count as zero."""
    if not space.is_partial:
        return
    totals = [list(totals_in(formula)) for formula in formulas]
    if any(ours and not any(total.is_given(space) for total in ours) for ours in totals):
        raise NeedsMarketTotals
    if absent := [total.name for ours in totals for total in ours if not total.is_given(space)]:
        space.warn(f"Taken as zero, since they were not given with the other market totals: {', '.join(absent)}.")


def totals_in(formula: Expression) -> Iterator[MarketTotal]:
    if isinstance(formula, MarketTotal):
        yield formula
    else:
        for operand in formula.operands:
            yield from totals_in(operand)


class Spread(Expression):
    """An amount spread evenly over finer intervals, with the spare cents going to the earliest."""

    def __init__(self, amount: Expression, over: Grain) -> None:
        super().__init__(amount)
        self.grain = over

    def __str__(self) -> str:
        return f"spread({self.operands[0]})"

    def values(self, space: Workspace, rows: pl.DataFrame) -> pl.Series:
        amounts = self.operands[0].table_at(space, rows)
        parts = space.count(self.grain) // amounts.width
        pots = tables.each_repeated(amounts.values, parts)
        return exact.pro_rata(pots, exact.repeated(exact.constant(1), len(pots)), tables.positions(len(pots)) // parts)


class ProRata(Expression):
    """A market-wide pot shared among participants by weight, to the last cent."""

    precedence = 2

    def __init__(self, pot: Expression, *, by: Expression, total: MarketTotal) -> None:
        super().__init__(pot, by, total)
        self.pot, self.weight, self.total = pot, by, total
        if pot.keys or by.keys != ("participant",) or not pot.grain == by.grain == total.grain:
            raise TypeError(f"{pot} must be market-wide, {by} per participant, and both of one grain.")

    def __str__(self) -> str:
        return f"{self.pot.bracketed(2)} * {self.weight.bracketed(3)} / {self.total}"

    def active_rows(self, space: Workspace) -> pl.DataFrame:
        return self.table(space).rows

    def values(self, space: Workspace, rows: pl.DataFrame) -> pl.Series:
        return self.table(space).look_up_or_zero(rows, self.keys)

    def table(self, space: Workspace) -> tables.Table:
        return space.remember(self, lambda: self._shares(space))

    def why_unknown(self, space: Workspace, row: pl.DataFrame, interval: int) -> str:
        if self.total.table(space).values[interval] == 0:
            return f"{self.total} is missing or zero in {space.name_interval(self.grain, interval)}"
        return super().why_unknown(space, row, interval)

    def _shares(self, space: Workspace) -> tables.Table:
        require_totals(space, self.pot, self.total)
        weights = self.weight.table(space)
        pots = self.pot.table_at(space, tables.market_row())
        if not space.is_partial:
            self._check_somebody_bears(space, pots.values)
        if not weights.rows.height:
            return weights
        own_pots = pots.look_up(weights.rows, ())
        if space.is_partial:
            claims = exact.multiply(own_pots, weights.values)
            shares = exact.divide(claims, self.total.values(space, weights.rows))
            shares = exact.choose(exact.is_zero(claims), exact.constant(0), shares)
        else:
            shares = exact.pro_rata(own_pots, weights.values, tables.positions(len(own_pots)) % weights.width)
        return tables.Table(weights.rows, shares, weights.width)

    def _check_somebody_bears(self, space: Workspace, pots: pl.Series) -> None:
        for interval, (pot, total) in enumerate(zip(exact.to_cents(pots), self.total.table(space).values, strict=True)):
            if pot and total == 0:
                raise CannotSettle(
                    f"nobody can bear {pot} in {space.name_interval(self.grain, interval)}, where {self.total} is "
                    "zero. Load the missing quantities, or use a partial market if the data covers only some "
                    "participants."
                )
