"""The System Administration Fee (9.16.1)."""

from settlements.rules.charge_type import ChargeType, Fund, Group, Market
from settlements.rules.charges.load_shares import LOAD
from settlements.rules.formula import Price
from settlements.rules.intervals import Grain

LAFF = Price("LAFF", "System Administration Fee rate", "$/MWh", Grain.DAY)

FEES = Group("Fees", Market.RTM, Grain.QUARTER_HOUR, fund=Fund.ADMINISTRATION_FEES)
ESACAMT = ChargeType("ESACAMT", "System Administration Fee", "9.16.1", FEES, LAFF * LOAD)

CHARGE_TYPES = (ESACAMT,)
