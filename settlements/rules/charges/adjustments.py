"""Adjustments that no charge type's own formula would fund, which load bears instead. The names are ours."""

from collections.abc import Callable

from settlements.rules.charge_type import ChargeType, Group, Market, total_of
from settlements.rules.charges.load_shares import by_hourly_load_ratio_share, by_load_ratio_share
from settlements.rules.formula import Expression, Quantity
from settlements.rules.intervals import Grain


class LoadFunded:
    def __init__(self, market: Market, x: str, grain: Grain, share: Callable[[Expression], Expression]) -> None:
        group = Group("Adjustments", market, grain)
        self.given = given = Quantity(f"{x}ADJ", "An adjustment", "$", grain, "participant key", is_signed=True)
        self.amount = ChargeType(f"{x}ADJAMT", "Adjustment", "9.14.4(6)", group, given, only_with=given)
        cost = share(-total_of(self.amount))
        self.charge = ChargeType(
            f"LA{x}ADJAMT", "Load's Share of Adjustments", "9.14.4(6)", group, cost, only_with=given
        )


BY_MARKET = {
    Market.DAM: LoadFunded(Market.DAM, "DA", Grain.HOUR, by_hourly_load_ratio_share),
    Market.RTM: LoadFunded(Market.RTM, "RT", Grain.QUARTER_HOUR, by_load_ratio_share),
}

CHARGE_TYPES = tuple(charge_type for ours in BY_MARKET.values() for charge_type in (ours.amount, ours.charge))
