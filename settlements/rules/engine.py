"""Settle one market of one Operating Day: determinants in, amounts out."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from settlements.rules import activity, catalog, exact, tables
from settlements.rules.charge_type import ChargeType, Fund, FundEntry, Group, Market
from settlements.rules.errors import CannotSettle
from settlements.rules.formula import Expression, Quantity, Spread, SumIntervals, SumOver
from settlements.rules.formula.sharing import NeedsMarketTotals
from settlements.rules.formula.workspace import Workspace
from settlements.rules.inputs import DayInputs
from settlements.rules.intervals import Grain
from settlements.rules.rulebooks import Rulebook
from settlements.rules.tables import Table


@dataclass(frozen=True)
class Settlement:
    amounts: Mapping[ChargeType, Table]
    """Participants' amounts by interval, for each charge type with any activity."""
    funds: Mapping[Fund, Decimal]
    """What the day puts into each of the operator's funds."""
    activity: activity.Activity
    market_totals: Mapping[str, list[Decimal | None]]
    """By name: all that one participant needs to know of the others."""
    warnings: list[str]

    @cached_property
    def totals(self) -> dict[str, dict[str, Decimal]]:
        """The day's amount by participant, then by charge type."""
        totals: dict[str, dict[str, Decimal]] = defaultdict(dict)
        for charge_type, amounts in self.amounts.items():
            for participant, total in amounts.totals_by_participant().items():
                totals[participant][charge_type.code] = total
        return dict(sorted(totals.items()))


def has_quantities(inputs: DayInputs, market: Market) -> bool:
    return not catalog.QUANTITIES[market].isdisjoint(inputs.series)


def settle(inputs: DayInputs, rulebook: Rulebook, market: Market, *, is_partial: bool = False) -> Settlement:
    """Raises `CannotSettle` unless every amount is known and, in a whole market, every group nets to zero."""
    space = Workspace(inputs, is_partial, frozenset(rulebook.charge_types))
    _check_quantities(space, rulebook, market)
    results, left_out = {}, []
    for charge_type in rulebook.charge_types_of(market):
        try:
            results[charge_type] = charge_type.table(space)
        except NeedsMarketTotals:
            left_out.append(charge_type.code)
    if left_out:
        space.warn(f"Left out, since they need market totals that were not given: {', '.join(left_out)}.")
    active = {charge_type: amounts for charge_type, amounts in results.items() if amounts.rows.height}
    if not is_partial:
        for group in dict.fromkeys(charge_type.group for charge_type in active if not charge_type.group.fund):
            _check_balance(space, group, [charge_type for charge_type in active if charge_type.group == group])
    billed = {charge_type: amounts for charge_type, amounts in active.items() if not isinstance(charge_type, FundEntry)}
    return Settlement(
        billed, _funds(active), activity.measure(space, market), _market_totals(space, results), space.warnings
    )


def _market_totals(space: Workspace, charge_types: Iterable[ChargeType]) -> dict[str, list[Decimal | None]]:
    read = {total.name: total for ours in charge_types if ours.applies(space) for total in ours.market_totals}
    return {
        name: total.table(space).values.cast(exact.INPUT).to_list()
        for name, total in sorted(read.items())
        if total.is_given(space) or not space.is_partial
    }


def _check_quantities(space: Workspace, rulebook: Rulebook, market: Market) -> None:
    for determinant in rulebook.determinants[market].values():
        if isinstance(determinant, Quantity):
            determinant.check(space)
    unbilled = activity.determinants(market).keys() - rulebook.determinants[market].keys()
    for name in sorted(unbilled & space.inputs.series.keys()):
        space.warn(f"{name} counts only towards default uplift: no charge type of this rulebook reads it.")
    # A formula that serves several rulebooks may mention a charge type that this one lacks.
    mentioned = {found for ours in rulebook.charge_types_of(market) for found in ours.walk()}
    for absent in (found for found in mentioned - space.charge_types if isinstance(found, ChargeType)):
        if absent.formula.active_rows(space).height:
            names = ", ".join(found.name for found in absent.determinants() if isinstance(found, Quantity))
            raise CannotSettle(f"{names} is given, but the {rulebook.name} rulebook has no {absent.code} to settle it.")


def _check_balance(space: Workspace, group: Group, members: list[ChargeType]) -> None:
    by_grain: dict[Grain, list[Expression]] = defaultdict(list)
    for member in members:
        by_grain[member.grain].append(
            -member if isinstance(member, FundEntry) else SumOver(" ".join(member.keys), member)
        )
    net = exact.constant(0)
    for grain, totals in by_grain.items():
        total = sum(totals[1:], start=totals[0])
        if grain is not group.grain:
            is_finer = Grain.finest(grain, group.grain) is grain
            total = SumIntervals(group.grain, total) if is_finer else Spread(total, over=group.grain)
        net = exact.add(net, total.values(space, tables.market_row()))
    for interval, amount in enumerate(net):
        if amount:
            where = space.name_interval(group.grain, interval)
            raise CannotSettle(f"The group '{group.name}' is out of balance by {amount} in {where}.")


def _funds(results: Mapping[ChargeType, Table]) -> dict[Fund, Decimal]:
    funds: dict[Fund, Decimal] = defaultdict(lambda: exact.ZERO)
    for charge_type, amounts in results.items():
        if fund := charge_type.fund if isinstance(charge_type, FundEntry) else charge_type.group.fund:
            funds[fund] += sum(amounts.daily_totals())
    return dict(funds)
