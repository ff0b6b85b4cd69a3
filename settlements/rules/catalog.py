"""Every determinant and charge type that any rulebook knows, by name."""

from settlements.rules import rates, scope
from settlements.rules.charge_type import Market
from settlements.rules.charges import ancillary
from settlements.rules.formula import Determinant, Price, Quantity
from settlements.rules.rulebooks import RULEBOOKS

CHARGE_TYPES = {
    charge_type.code: charge_type for rulebook in RULEBOOKS.values() for charge_type in rulebook.charge_types
}

DETERMINANTS: dict[str, Determinant] = {
    **{
        name: found
        for rulebook in RULEBOOKS.values()
        for ours in rulebook.inputs.values()
        for name, found in ours.items()
    },
    **{flag.name: flag for flag in scope.FLAGS},
    # Stored as ERCOT publishes them, though no formula reads them.
    **{service.real_time_price.name: service.real_time_price for service in ancillary.SERVICES},
}

QUANTITIES = {
    market: frozenset(
        name
        for rulebook in RULEBOOKS.values()
        for name, determinant in rulebook.determinants[market].items()
        if isinstance(determinant, Quantity)
    )
    for market in Market
}
"""The determinants that give a market something to settle."""

PRICES = frozenset(name for name, found in DETERMINANTS.items() if isinstance(found, Price)) - rates.NAMES
METERED = frozenset(name for name, found in DETERMINANTS.items() if isinstance(found, Quantity) and found.unit == "MWh")
