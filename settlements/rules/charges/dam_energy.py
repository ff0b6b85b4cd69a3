"""Energy and PTP Obligations bought in the DAM, and the congestion rent that they leave (4.6.2, 4.6.3, 7.9.3)."""

from settlements.rules.charge_type import ChargeType, Fund, FundEntry, Group, Market, total_of
from settlements.rules.formula import AtSink, Price, Quantity, SumOver, Term, maximum, minimum
from settlements.rules.intervals import Grain

HOUR = Grain.HOUR
AT_POINT, BY_RESOURCE, ON_PATH = "participant point", "participant point resource", "participant point sink"

DASPP = Price("DASPP", "DAM Settlement Point Price", "$/MWh", HOUR, "point")

# ERCOT discloses each kind of award in a file of its own. Under separate names they add up instead of replacing
# one another. The last three names are ours.
DAESR = Quantity("DAESR", "Energy that a Generation Resource sold in the DAM", "MW", HOUR, BY_RESOURCE)
DAOFFERAWD = Quantity("DAOFFERAWD", "Energy-only offers cleared in the DAM", "MW", HOUR, AT_POINT)
DABIDAWD = Quantity("DABIDAWD", "Energy bids cleared in the DAM", "MW", HOUR, AT_POINT)
DAESSAWD = Quantity("DAESSAWD", "DAM award of a battery; negative to charge", "MW", HOUR, BY_RESOURCE, is_signed=True)

SALES = SumOver("resource", DAESR + maximum(0, DAESSAWD)) + DAOFFERAWD
PURCHASES = DABIDAWD - SumOver("resource", minimum(0, DAESSAWD))
DAES = Quantity("DAES", "Energy sold in the DAM", "MW", HOUR, AT_POINT, otherwise=SALES)
DAEP = Quantity("DAEP", "Energy bought in the DAM", "MW", HOUR, AT_POINT, otherwise=PURCHASES)

RTOBL = Quantity("RTOBL", "PTP Obligations bought in the DAM", "MW", HOUR, ON_PATH)
OBLLOCRR = Quantity("OBLLOCRR", "PTP Obligations linked to the option that `key` names", "MW", HOUR, f"{ON_PATH} key")
RTOBLLO = Quantity(
    "RTOBLLO", "PTP Obligations with Links to an Option", "MW", HOUR, ON_PATH, otherwise=SumOver("key", OBLLOCRR)
)

ENERGY = Group("Energy and congestion", Market.DAM, HOUR)
DAOBLPR = Term("DAOBLPR", AtSink(DASPP) - DASPP)

DAESAMT = ChargeType("DAESAMT", "Day-Ahead Energy Payment", "4.6.2.1", ENERGY, -DASPP * DAES)
DAEPAMT = ChargeType("DAEPAMT", "Day-Ahead Energy Charge", "4.6.2.2", ENERGY, DASPP * DAEP)
DARTOBLAMT = ChargeType("DARTOBLAMT", "PTP Obligations Bought in the DAM", "4.6.3(1)", ENERGY, DAOBLPR * RTOBL)
DARTOBLLOAMT = ChargeType(
    "DARTOBLLOAMT", "PTP Obligations with Links to an Option", "4.6.3(3)", ENERGY, maximum(0, DAOBLPR) * RTOBLLO
)

DACONGRENT = Term("DACONGRENT", total_of(DAESAMT) + total_of(DAEPAMT) + total_of(DARTOBLAMT) + total_of(DARTOBLLOAMT))
CRRBACR = FundEntry(
    "CRRBACR", "CRR Balancing Account Credit", "7.9.3.2", ENERGY, maximum(0, DACONGRENT), Fund.CRR_BALANCING
)
CRRBADR = FundEntry(
    "CRRBADR",
    "CRR Balancing Account Debit for a Shortfall",
    "7.9.3.3",
    ENERGY,
    minimum(0, DACONGRENT),
    Fund.CRR_BALANCING,
    warning="Congestion rent fell short with no CRR Owner to charge, so the CRR Balancing Account is debited",
)

CHARGE_TYPES = (DAESAMT, DAEPAMT, DARTOBLAMT, DARTOBLLOAMT, CRRBACR, CRRBADR)
