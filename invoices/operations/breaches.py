"""Record what was unpaid at the due time, and demand it (9.19(1)(a), 16.11.6)."""

from collections.abc import Iterable

from django.db.models import F, Sum

from invoices.models import Breach, Invoice, Posting
from invoices.operations import ledger
from invoices.operations.ledger import Books
from settlements.operations import outbox


def review(books: Books, invoices: Iterable[Invoice]) -> None:
    """What counts is when the bank got the money, so a receipt that is loaded late can clear a breach."""
    books.save()
    past_due = [invoice for invoice in invoices if invoice.amount > 0 and invoice.cycle.is_past_due]
    if not past_due:
        return
    in_time = Posting.objects.filter(invoice__in=past_due, entry__receipt__received_at__lte=F("invoice__due_at"))
    credited = dict(in_time.values_list("invoice").annotate(Sum("amount")))
    recorded = {breach.invoice_id: breach for breach in Breach.objects.filter(invoice__in=past_due)}
    write = outbox.letters("demand")
    for invoice in past_due:
        missed = invoice.amount + credited.get(invoice.pk, 0)
        if breach := recorded.get(invoice.pk):
            Breach.objects.filter(pk=breach.pk).update(amount=missed)
        elif missed:
            Breach.objects.create(invoice=invoice, amount=missed)
        if invoice.outstanding and not (breach and breach.amount):
            outbox.queue([write(f"demand-{invoice}", invoice.participant_id, invoice=invoice)])


def waive(breach_id: int, *, reason: str, by: str) -> None:
    """A miss that was outside the participant's control does not count as a Late Payment."""
    with ledger.books(by):
        Breach.objects.filter(pk=breach_id, waived_by="").update(waived_by=by, waiver_reason=reason)
