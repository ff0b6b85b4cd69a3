"""Adjusted Metered Load and the Load Ratio Share (6.6.2)."""

from settlements.rules.formula import Expression, MarketTotal, ProRata, Quantity, SumIntervals, SumOver, Term, maximum
from settlements.rules.intervals import Grain
from settlements.rules.points import PointType

ZONES = (PointType.LOAD_ZONE, PointType.DC_TIE)

RTAML = Quantity(
    "RTAML", "Adjusted Metered Load", "MWh", Grain.QUARTER_HOUR, "participant point", only_at=ZONES, is_signed=True
)
LOAD = Term("LOAD", maximum(0, SumOver("point", RTAML)))
RTAMLTOT = MarketTotal("RTAMLTOT", LOAD, unit="MWh")


def by_load_ratio_share(pot: Expression) -> Expression:
    return ProRata(pot, by=LOAD, total=RTAMLTOT)


HOURLY_LOAD = Term("HOURLYLOAD", maximum(0, SumIntervals(Grain.HOUR, SumOver("point", RTAML))))
HRTAMLTOT = MarketTotal("HRTAMLTOT", HOURLY_LOAD, unit="MWh")


def by_hourly_load_ratio_share(pot: Expression) -> Expression:
    return ProRata(pot, by=HOURLY_LOAD, total=HRTAMLTOT)
