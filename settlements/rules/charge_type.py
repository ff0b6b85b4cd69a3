"""How a charge type is declared."""

from dataclasses import dataclass
from enum import StrEnum

import polars as pl

from settlements.rules import exact, tables
from settlements.rules.errors import CannotSettle
from settlements.rules.formula import Determinant, Expression, MarketTotal, ProRata, Quantity
from settlements.rules.formula.sharing import require_totals, totals_in
from settlements.rules.formula.workspace import Workspace
from settlements.rules.intervals import Grain
from settlements.rules.tables import Table

_TOO_LARGE = 10**13
"""Far above any real amount, and low enough that totals fit the database's columns."""


class Market(StrEnum):
    DAM = "DAM"
    RTM = "RTM"


class Fund(StrEnum):
    """An account in which the operator keeps money that no participant is owed."""

    ADMINISTRATION_FEES = "ADMINISTRATION_FEES"
    CRR_BALANCING = "CRR_BALANCING_ACCOUNT"
    REST_OF_MARKET = "REST_OF_MARKET"
    """Stands for the participants that a partial market lacks."""

    @property
    def label(self) -> str:
        return self.replace("_", " ").title().replace("Crr", "CRR").replace(" Of ", " of ")


@dataclass(frozen=True)
class Group:
    """Charge types that must net to zero over the whole market in every interval of `grain`.

    A group with a `fund` is the operator's revenue instead: whatever it collects goes there.
    """

    name: str
    market: Market
    grain: Grain
    fund: Fund | None = None


class ChargeType(Expression):
    """An amount, rounded to the cent at its formula's own keys and interval. Negative means the market pays."""

    def __init__(
        self,
        code: str,
        description: str,
        section: str,
        group: Group,
        formula: Expression,
        *,
        is_confirmed: bool = True,
        only_with: Quantity | None = None,
    ) -> None:
        """With `only_with`, it is settled only on a day that has that input; its other inputs ask for no run."""
        super().__init__(formula)
        self.code, self.description, self.section, self.group, self.formula = code, description, section, group, formula
        self.market, self.is_confirmed, self.only_with = group.market, is_confirmed, only_with
        self.adjustment = Quantity(
            f"{code}ADJ", f"An adjustment of {code}", "$", self.grain, "participant key", is_signed=True
        )
        self.spare_cents = None
        if any(isinstance(part, ProRata) for part in self._own_parts()):
            what = f"The cent that sharing {code} by largest remainder added or took"
            self.spare_cents = Quantity(f"{code}SPARE", what, "$", self.grain, " ".join(self.keys), is_signed=True)

    def __str__(self) -> str:
        return self.code

    def parts(self) -> tuple[Expression, ...]:
        return ()

    @property
    def source(self) -> str:
        return f"Nodal Protocols {self.section}{'' if self.is_confirmed else ' (unconfirmed)'}"

    def written_out(self) -> list[str]:
        """The formula, then the definition of each name in it."""
        definitions = filter(None, (part.definition() for part in self._own_parts()))
        return list(dict.fromkeys([f"{self.code} = {self.formula}", *definitions]))

    def _own_parts(self) -> list[Expression]:
        """All of the formula, down to any other charge type that it reads."""
        found = [self.formula]
        for expression in found:
            found.extend(expression.parts())
        return found

    @property
    def market_totals(self) -> list[MarketTotal]:
        return list(totals_in(self.formula))

    def applies(self, space: Workspace) -> bool:
        """A partial market may lack the input that sets a charge off, yet be given the totals for its share."""
        is_shared = space.is_partial and all(total.is_given(space) for total in self.market_totals)
        return self in space.charge_types and (not self.only_with or self.only_with.is_given(space) or is_shared)

    def determinants(self) -> list[Determinant]:
        return list(dict.fromkeys(found for found in self.walk() if isinstance(found, Determinant)))

    def table(self, space: Workspace) -> Table:
        if not self.applies(space):
            return Table.empty(space.count(self.grain))
        return space.remember(self, lambda: self._amounts(space))

    def active_rows(self, space: Workspace) -> pl.DataFrame:
        return self.table(space).rows

    def values(self, space: Workspace, rows: pl.DataFrame) -> pl.Series:
        return self.table(space).look_up_or_zero(rows, self.keys)

    def _amounts(self, space: Workspace) -> Table:
        try:
            amounts = self._unrounded(space)
            cents = exact.to_cents(amounts.values)
            if space.is_partial and self.spare_cents and self.spare_cents.is_given(space) and amounts.rows.height:
                cents = exact.add(cents, exact.to_cents(self.spare_cents.values(space, amounts.rows)))
        except pl.exceptions.ComputeError as error:
            raise CannotSettle(f"{self.code}: a value is too large to be worked out exactly.") from error
        except CannotSettle as error:
            raise CannotSettle(f"{self.code}: {error}") from None
        if (cents.abs() >= _TOO_LARGE).any():
            raise CannotSettle(f"{self.code}: a value is too large: an interval's amount passes ${_TOO_LARGE:,}.")
        if cents.has_nulls():
            row, interval = divmod(cents.is_null().arg_true()[0], amounts.width)
            raise CannotSettle(f"{self.code}: {self.formula.why_unknown(space, amounts.rows[row], interval)}.")
        return Table(amounts.rows, cents, amounts.width)

    def _unrounded(self, space: Workspace) -> Table:
        """An adjustment is a series of its own, so whatever funds the charge type's total funds it too."""
        amounts = self.formula.table(space)
        return amounts.followed_by(self.adjustment.table(space)) if self.adjustment.is_given(space) else amounts


class FundEntry(ChargeType):
    """An amount that goes into one of the operator's funds (positive) or comes out of it, on no statement."""

    def __init__(
        self,
        code: str,
        description: str,
        section: str,
        group: Group,
        formula: Expression,
        fund: Fund,
        warning: str = "",
    ) -> None:
        super().__init__(code, description, section, group, formula)
        self.fund, self.warning = fund, warning

    def _unrounded(self, space: Workspace) -> Table:
        require_totals(space, self.formula)
        amounts = self.formula.table_at(space, tables.market_row())
        if self.warning and amounts.active_rows().height:
            space.warn(f"{self.warning} ({self.code} {exact.to_cents(amounts.daily_totals())[0]}).")
        return amounts


def total_of(charge_type: ChargeType) -> MarketTotal:
    return MarketTotal(f"{charge_type.code}TOT", charge_type)
