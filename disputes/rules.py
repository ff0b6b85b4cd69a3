"""The types of dispute, and what each special one must show (9.14.6-9.14.10)."""

from collections.abc import Mapping
from dataclasses import dataclass, field

INVOICE = "INVOICE"
"""In place of a market: the dispute is about an invoice's own contents (9.14.2(2))."""


@dataclass(frozen=True)
class DisputeType:
    label: str
    section: str = ""
    facts: tuple[str, ...] = ()
    """The further fields that its notice must fill."""
    evidence: Mapping[str, str] = field(default_factory=dict)
    """The documents that it cannot be granted without, by category."""
    attestation: str = ""
    charge_type: str = ""
    """The one that it is about, if the rule names it."""
    oil_paragraph: str = ""
    """Where the time limit on buying replacement oil is set."""
    is_resettled: bool = True


_ACCURATE = (
    "An officer who can bind the QSE attests that this claim is accurate, and that its costs vary with dispatch."
)
_GAS = {"fuel_invoices": "Invoices or contracts for the intra-day or spot gas, from its seller to the ultimate buyer"}
_OIL = {"fuel_invoices": "Invoices for the replacement oil", "consumption": "Proof that the Resource burned oil"}
_FUEL_FACTS, _OIL_FACTS = (
    ("resource", "fuel_price"),
    ("resource", "fuel_price", "last_committed_day", "fuel_purchased_on"),
)

TYPES = {
    "METER_DATA": DisputeType("Meter data"),
    "PRICE": DisputeType("Price"),
    "CALCULATION": DisputeType("Calculation"),
    "OTHER": DisputeType("Other"),
    "OPERATIONS_DECISION": DisputeType(
        "An operating decision that broke the Protocols", "9.14.6", ("violated_section",)
    ),
    "RUC_GAS": DisputeType(
        "RUC fuel cost: natural gas",
        "9.14.7",
        _FUEL_FACTS,
        _GAS | {"nomination": "Proof that fuel was bought and nominated, or why it need not or could not be"},
        _ACCURATE,
        "RUCMWAMT",
    ),
    "RUC_OIL": DisputeType("RUC fuel cost: oil", "9.14.7", _OIL_FACTS, _OIL, _ACCURATE, "RUCMWAMT", "9.14.7(8)"),
    "SPLIT_RESOURCE": DisputeType(
        "Telemetry of a Split Generation Resource",
        "9.14.8",
        ("resource", "other_qses"),
        {"telemetry": "The data values, integrated to the charge type's Settlement Interval"},
    ),
    "SWITCHABLE_GAS": DisputeType(
        "Switchable generation fuel cost: natural gas", "9.14.9", _FUEL_FACTS, _GAS, _ACCURATE, "SWMWAMT"
    ),
    "SWITCHABLE_OIL": DisputeType(
        "Switchable generation fuel cost: oil", "9.14.9", _OIL_FACTS, _OIL, _ACCURATE, "SWMWAMT", "9.14.9(2)"
    ),
    "DAM_OMISSION": DisputeType(
        "An omitted procedure or manual action in the DAM",
        "9.14.10",
        evidence={"submissions": "The bids and offers that were affected"},
        attestation="We attest that the operator's action or omission directly affected these submissions.",
        is_resettled=False,
    ),
}
