"""Rates by effective date."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import NamedTuple


class DatedRate(NamedTuple):
    name: str
    effective_date: date
    value: Decimal


DEFAULT_RATES = (
    DatedRate("LAFF", date(2010, 12, 1), Decimal("0.4171")),
    DatedRate("LAFF", date(2014, 1, 1), Decimal("0.465")),
    DatedRate("LAFF", date(2016, 1, 1), Decimal("0.555")),
    DatedRate("LAFF", date(2024, 1, 1), Decimal("0.63")),
    DatedRate("LAFF", date(2026, 1, 1), Decimal("0.61")),
)
NAMES = frozenset(rate.name for rate in DEFAULT_RATES)


def in_force(rates: Iterable[DatedRate], operating_day: date) -> dict[str, Decimal]:
    return {rate.name: rate.value for rate in sorted(rates) if rate.effective_date <= operating_day}
