"""Real-Time energy, congestion and the allocation that makes them neutral (6.6.3, 6.6.4, 6.6.10, 7.9.2.1)."""

from settlements.rules.charge_type import ChargeType, Group, Market, total_of
from settlements.rules.charges.dam_energy import AT_POINT, BY_RESOURCE, DAEP, DAES, ON_PATH, RTOBL, RTOBLLO
from settlements.rules.charges.load_shares import RTAML, ZONES, by_load_ratio_share
from settlements.rules.formula import AtSink, ByPointType, Price, Quantity, Spread, SumIntervals, SumOver, Term, maximum
from settlements.rules.intervals import Grain
from settlements.rules.points import PointType

QUARTER = Grain.QUARTER_HOUR
NODES = (PointType.RESOURCE_NODE,)

RTSPP = Price("RTSPP", "Real-Time Settlement Point Price", "$/MWh", QUARTER, "point")
RTSPPEW = Price("RTSPPEW", "Energy-weighted price of a Load Zone", "$/MWh", QUARTER, "point", otherwise=RTSPP)

RTMG = Quantity("RTMG", "Metered generation", "MWh", QUARTER, BY_RESOURCE, only_at=NODES, is_signed=True)
RTMGSOGZ = Quantity("RTMGSOGZ", "Settlement-only generation priced at a zone", "MWh", QUARTER, AT_POINT, only_at=ZONES)
RTAMLESRNW = Quantity(
    "RTAMLESRNW",
    "Battery charging inside RTAML",
    "MWh",
    QUARTER,
    AT_POINT,
    only_at=ZONES,
    caution="is taken out of zone load, so it is billed only if the battery's RTMG has it as a negative value",
)
RTQQEP = Quantity("RTQQEP", "Energy bought from other QSEs", "MW", QUARTER, AT_POINT)
RTQQES = Quantity("RTQQES", "Energy sold to other QSEs", "MW", QUARTER, AT_POINT)
RTDCIMP = Quantity("RTDCIMP", "Import over a DC Tie", "MW", QUARTER, AT_POINT)
SSQ = Quantity("SSQ", "The self-schedule that `key` names", "MW", QUARTER, f"{ON_PATH} key")
STARTING, ENDING = SumOver("sink key", SSQ), SumOver("sink key", SSQ, sink_as_point=True)
SSSR = Quantity("SSSR", "Self-schedules that start at the point", "MW", QUARTER, AT_POINT, otherwise=STARTING)
SSSK = Quantity("SSSK", "Self-schedules that end at the point", "MW", QUARTER, AT_POINT, otherwise=ENDING)

ENERGY = Group("Energy and congestion", Market.RTM, QUARTER)
POSITION = Term("POSITION", (SSSK + DAEP + RTQQEP - SSSR - DAES - RTQQES) / 4)
AT_A_ZONE = -(RTSPP * POSITION + RTSPPEW * (RTMGSOGZ - (RTAML - RTAMLESRNW)))
IMBALANCE = ByPointType(
    {
        PointType.RESOURCE_NODE: -RTSPP * (SumOver("resource", RTMG) + POSITION),
        PointType.LOAD_ZONE: AT_A_ZONE,
        PointType.DC_TIE: AT_A_ZONE,
        PointType.HUB: -RTSPP * POSITION,
    }
)
SPREAD = AtSink(RTSPP) - RTSPP
RTOBLPR = Term("RTOBLPR", SumIntervals(Grain.HOUR, SPREAD) / 4)

RTEIAMT = ChargeType("RTEIAMT", "Real-Time Energy Imbalance", "6.6.3.1-6.6.3.3", ENERGY, IMBALANCE)
RTDCIMPAMT = ChargeType("RTDCIMPAMT", "Real-Time Payment for DC Tie Import", "6.6.3.4", ENERGY, -RTSPP * RTDCIMP / 4)
RTCCAMT = ChargeType("RTCCAMT", "Real-Time Congestion for Self-Schedules", "6.6.4", ENERGY, SPREAD * SSQ / 4)
RTOBLAMT = ChargeType("RTOBLAMT", "PTP Obligations Settled in Real-Time", "7.9.2.1", ENERGY, -RTOBLPR * RTOBL)
RTOBLLOAMT = ChargeType(
    "RTOBLLOAMT", "Linked PTP Obligations Settled in Real-Time", "7.9.2.1", ENERGY, -maximum(0, RTOBLPR) * RTOBLLO
)

SURPLUS = (
    total_of(RTEIAMT)
    + total_of(RTDCIMPAMT)
    + total_of(RTCCAMT)
    + Spread(total_of(RTOBLAMT) + total_of(RTOBLLOAMT), over=QUARTER)
)
LARTRNAMT = ChargeType(
    "LARTRNAMT", "Real-Time Revenue Neutrality Allocation", "6.6.10", ENERGY, by_load_ratio_share(-SURPLUS)
)

CHARGE_TYPES = (RTEIAMT, RTDCIMPAMT, RTCCAMT, RTOBLAMT, RTOBLLOAMT, LARTRNAMT)
