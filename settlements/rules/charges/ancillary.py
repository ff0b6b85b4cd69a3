"""Ancillary Services bought in the DAM (4.6.4): one declaration, five times."""

from settlements.rules.charge_type import ChargeType, Group, Market
from settlements.rules.formula import MarketTotal, Price, ProRata, Quantity, SumOver, Term
from settlements.rules.intervals import Grain


class Service:
    def __init__(self, x: str, name: str, number: int) -> None:
        def megawatts(code: str, what: str, keys: str = "participant", otherwise: SumOver | None = None) -> Quantity:
            return Quantity(code, f"{name} {what}", "MW", Grain.HOUR, keys, otherwise=otherwise)

        self.price = Price(f"MCPC{x}", f"DAM clearing price of {name}", "$/MW", Grain.HOUR)
        self.real_time_price = Price(f"RTMCPC{x}", f"Real-Time clearing price of {name}", "$/MW", Grain.QUARTER_HOUR)
        self.resource_award = megawatts(f"PC{x}R", "awarded to a Resource", "participant resource")
        self.as_only_award = megawatts(f"DA{x}OAWD", "awarded on AS-only offers")
        self.self_arranged = megawatts(f"DASA{x}Q", "self-arranged")
        self.obligation = megawatts(f"DA{x}O", "obligation")
        procured = megawatts(f"PC{x}", "awarded to a QSE", otherwise=SumOver("resource", self.resource_award))

        group, paid, charged = Group(name, Market.DAM, Grain.HOUR), f"4.6.4.1.{number}", f"4.6.4.2.{number}"
        self.payment = ChargeType(f"PC{x}AMT", f"{name} Payment", f"{paid}(1)", group, -self.price * procured)
        self.as_only_payment = ChargeType(
            f"DAPC{x}OAMT", f"{name} AS-Only Payment", f"{paid}(2)", group, -self.price * self.as_only_award
        )
        cost = MarketTotal(f"DAPC{x}AMTTOT", self.payment, self.as_only_payment)
        owed = Term(f"DA{x}Q", self.obligation - self.self_arranged)
        share = ProRata(-cost, by=owed, total=MarketTotal(f"DA{x}QTOT", owed, unit="MW"))
        self.charge = ChargeType(f"DA{x}AMT", f"{name} Charge", charged, group, share)


REGULATION_UP = Service("RU", "Regulation Up", 1)
REGULATION_DOWN = Service("RD", "Regulation Down", 2)
RESPONSIVE_RESERVE = Service("RR", "Responsive Reserve", 3)
NON_SPIN = Service("NS", "Non-Spinning Reserve", 4)
CONTINGENCY_RESERVE = Service("ECR", "Contingency Reserve", 5)
SERVICES = (REGULATION_UP, REGULATION_DOWN, RESPONSIVE_RESERVE, NON_SPIN, CONTINGENCY_RESERVE)

CHARGE_TYPES = tuple(charge_type for service in SERVICES for charge_type in (service.payment, service.charge))
CO_OPTIMIZED = tuple(service.as_only_payment for service in SERVICES)
