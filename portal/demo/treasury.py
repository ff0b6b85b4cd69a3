"""How the demo's participants pay: most on time, one from its security, and one short."""

from datetime import date, time
from decimal import Decimal

from invoices.models import Invoice
from portal.demo.companies import COMPANIES
from settlements.documents.spreadsheets import as_csv
from settlements.rules import exact, intervals

DEFAULTER, LATE_PAYER = "QJACKALOPE", "QOCELOT"


def security(first_day: date) -> bytes:
    """The defaulter has lodged far too little."""
    rows = []
    for name in dict.fromkeys(company.counter_party for company in COMPANIES):
        is_thin = name == "CPJACKALOPE"
        rows.append((name, "CASH", 15_000 if is_thin else 900_000, first_day))
        rows += [] if is_thin else [(name, "LETTER_OF_CREDIT", 2_500_000, first_day)]
    return as_csv(["counter_party", "security", "amount", "effective_date"], rows).encode()


def exposure(first_day: date) -> bytes:
    rows = ((name, first_day, 2_000_000) for name in dict.fromkeys(company.counter_party for company in COMPANIES))
    return as_csv(["counter_party", "effective_date", "tpe"], rows).encode()


def payments(invoices: list[Invoice], number: int) -> bytes:
    """For the market's `number`th day of invoices."""
    rows = []
    for invoice in invoices:
        amount, received_at = invoice.amount, intervals.at(invoice.due_date, time(11))
        if (invoice.participant_id, number) == (DEFAULTER, 2):
            amount = (amount * Decimal("0.4")).quantize(exact.CENT)
        if (invoice.participant_id, number) != (LATE_PAYER, 1):
            rows.append(
                (
                    received_at.isoformat(),
                    invoice.participant_id,
                    invoice.number,
                    amount,
                    f"WIRE-{invoice.sequence * 7}",
                )
            )
    if number == 3:
        rows.append((received_at.isoformat(), "", "", Decimal("12500.00"), "WIRE-NO-REFERENCE"))
    return as_csv(["received_at", "participant", "invoice", "amount", "reference"], rows).encode()
