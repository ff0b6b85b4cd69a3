"""Check that invoices tie to their statements."""

from collections.abc import Iterator

from django.db.models import Count, F, Max, Min, Q, Sum
from django.db.models.functions import Coalesce

from invoices.models import Invoice, InvoiceLine
from settlements.models import ClosedDay, Statement
from settlements.rules import exact


def differences() -> Iterator[str]:
    added = Invoice.objects.annotate(lines_total=Coalesce(Sum("lines__amount"), exact.ZERO))
    for invoice in added.exclude(amount=F("lines_total")):
        yield f"{invoice}: the amount is {invoice.amount}, but its lines add up to {invoice.lines_total}."
    matches = Q(amount=F("statement__net_amount"), invoice__participant=F("statement__participant"))
    for line in InvoiceLine.objects.exclude(matches).select_related("invoice", "statement"):
        yield f"{line.invoice}: it bills {line.amount} for {line.statement}, which is {line.statement.net_amount}."
    if closed := ClosedDay.objects.order_by("date").last():
        for statement in Statement.objects.filter(run__post_date__lte=closed.date, invoice_line=None):
            yield f"{statement}: no invoice bills it."
    for kind in Invoice.objects.values("kind").annotate(count=Count("pk"), first=Min("sequence"), last=Max("sequence")):
        if (kind["first"], kind["last"]) != (Invoice.FIRST_SEQUENCE, Invoice.FIRST_SEQUENCE + kind["count"] - 1):
            yield f"The {kind['count']} {kind['kind']} invoices run from {kind['first']} to {kind['last']}, with a gap."
