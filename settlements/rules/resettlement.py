"""When an error is large enough to resettle for (9.2.5, 9.5.6), and when a True-Up has enough meter data (9.5.8)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from typing import NamedTuple

from settlements.rules.charge_type import Market


class Impact(NamedTuple):
    """What errors change for one recipient, beside the statement total that they change."""

    amount: Decimal
    total: Decimal


@dataclass(frozen=True)
class Threshold:
    share: Decimal
    amount: Decimal

    def is_passed(self, impacts: Iterable[Impact]) -> bool:
        return any(abs(each.amount) > max(self.amount, self.share * abs(each.total)) for each in impacts)

    def __str__(self) -> str:
        return f"{self.share:.0%} and ${self.amount:,}"


class MeterCount(NamedTuple):
    """One Meter Reading Entity's interval meters, and those of them with validated data."""

    total: int
    received: int


@dataclass(frozen=True)
class ResettlementTerms:
    one_day: Mapping[Market, Threshold]
    cumulative: Mapping[Market, Threshold]
    cumulative_window: timedelta
    notice_years: int
    bar: timedelta
    """An RTM Resettlement may not post less than this before a scheduled Final or True-Up."""
    true_up_limit: timedelta
    market_meter_share: Decimal
    entity_meter_share: Decimal
    entity_meter_floor: int
    adr_invoice_limit: Decimal
    between_adr_invoices: timedelta

    def has_enough_meter_data(self, counts: Iterable[MeterCount]) -> bool:
        """With no counts at all, it has."""
        counts = list(counts)
        large = (each for each in counts if each.total >= self.entity_meter_floor)
        is_market_met = sum(each.received for each in counts) >= self.market_meter_share * sum(
            each.total for each in counts
        )
        return is_market_met and all(each.received >= self.entity_meter_share * each.total for each in large)
