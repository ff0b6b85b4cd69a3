"""What issuing an invoice of any kind involves: terms, a number and the mail."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from django.conf import settings
from django.db.models import Max
from django.template.loader import render_to_string

from invoices.documents import invoice_pdf
from invoices.models import Invoice
from settlements.models import Mail, Participant
from settlements.operations import locks, outbox
from settlements.queries import market
from settlements.rules import intervals
from settlements.rules.errors import Refusal
from settlements.rules.terms import PaymentTerms


def issue(kind: Invoice.Kind, amounts: Mapping[str, Decimal], *, terms: PaymentTerms, on: date) -> dict[str, Invoice]:
    """One invoice for each participant. The numbers are drawn in the caller's transaction, so none is ever skipped."""
    setup, calendar, participants = market.setup(), market.calendar(), Participant.objects.in_bulk(list(amounts))
    if amounts and not setup.has_bank_account:
        raise Refusal("An invoice must say where to pay (9.6(4)(i)). Enter the operator's bank details in the admin.")
    locks.hold(f"numbering {kind}")
    last = Invoice.objects.filter(kind=kind).aggregate(last=Max("sequence"))["last"] or Invoice.FIRST_SEQUENCE - 1
    due_at, payout_date = intervals.at(terms.due_date(calendar, on), terms.due_time), terms.payout_date(calendar, on)
    invoices = {}
    for sequence, code in enumerate(sorted(amounts), last + 1):
        invoices[code] = Invoice(
            kind=kind,
            participant_id=code,
            invoice_date=on,
            due_at=due_at,
            payout_date=payout_date,
            amount=amounts[code],
            recipient={"name": participants[code].name, **participants[code].bank_details},
            operator=setup.letterhead,
            overdue_terms=terms.overdue_terms,
        )
        invoices[code].issue(sequence=sequence)
    Invoice.objects.bulk_create(invoices.values())
    outbox.queue(_letter(invoice) for invoice in invoices.values())
    return invoices


def _letter(invoice: Invoice) -> Mail:
    subject = f"{invoice.get_kind_display()} {invoice} for {invoice.participant_id}, {invoice.invoice_date}"
    body = render_to_string("mail/invoice.txt", {"invoice": invoice, "portal_url": settings.PORTAL_URL})
    return outbox.letter(
        f"invoice-{invoice}", invoice.participant_id, subject, body, [(invoice_pdf.KIND, invoice.number)]
    )
