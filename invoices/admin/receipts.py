from typing import Any

from django.contrib import admin
from django.db.models import F, Q
from django.http import HttpRequest
from unfold.decorators import display

from invoices.admin.forms import MatchForm, ReceiptForm
from invoices.models import Entry, Invoice, Receipt
from invoices.operations import matching, receipts
from settlements.admin.common import RecordAdmin, RecordInline, amount_column
from settlements.admin.operations import Operation, ReasonForm


def _candidates(request: HttpRequest, receipt: Receipt) -> dict[str, Any]:
    """Unpaid invoices of the payer that it names, or for just its amount."""
    unpaid = Invoice.objects.filter(amount__gt=F("paid")).annotate(owing=F("amount") - F("paid"))
    likely = unpaid.filter(Q(participant__id__iexact=receipt.payer) | Q(owing=receipt.amount))
    return {"candidates": likely.order_by("due_at")[:20]}


def _is_in_suspense(receipt: Receipt) -> bool:
    return bool(receipt.status == Receipt.Status.SUSPENSE)


class EntryInline(RecordInline):
    model = Entry
    fields = ["posted_at", "kind", "memo", "invoices", "posted_by"]
    readonly_fields = ["invoices"]

    def invoices(self, entry: Entry) -> str:
        paid = entry.postings.exclude(invoice=None).values_list("invoice__number", "amount")
        return ", ".join(f"{number}: {-amount:,}" for number, amount in paid)


@admin.register(Receipt)
class ReceiptAdmin(RecordAdmin):
    list_display = [
        "received_at",
        amount_column("amount"),
        "reference",
        "payer",
        "state",
        amount_column("overpaid"),
        "note",
    ]
    list_filter = ["status", "source"]
    search_fields = ["reference", "other_reference", "payer", "instructions"]
    ordering = ["-received_at", "-id"]
    inlines = [EntryInline]
    operations = [
        Operation(
            "Key in a receipt",
            "It is matched by its invoice numbers, as one from a file is.",
            receipts.key_in,
            ReceiptForm,
        ),
        Operation(
            "Match",
            "What the invoices do not take goes to the participant's short-pays, and then to its credit.",
            matching.match,
            MatchForm,
            applies=_is_in_suspense,
            preview=_candidates,
            template="admin/treasury/match.html",
        ),
        Operation(
            "Record as returned",
            "For money that the bank has sent back, or that never came. This sends no payment.",
            matching.send_back,
            ReasonForm,
            applies=lambda receipt: receipt.status in (Receipt.Status.SUSPENSE, Receipt.Status.EXPECTED),
        ),
        Operation(
            "Reverse the match",
            "The invoices become unpaid again, and the receipt goes back to suspense. The ledger keeps both entries.",
            matching.reverse,
            ReasonForm,
            applies=lambda receipt: receipt.status == Receipt.Status.MATCHED,
        ),
        Operation(
            "Refund the overpayment",
            "It joins the next payout batch, which somebody else must approve.",
            matching.ask_refund,
            applies=lambda receipt: receipt.overpaid and not receipt.refund_asked_by,
        ),
    ]

    @display(description="status", ordering="status", label={"Matched": "success", "In suspense": "warning"})
    def state(self, receipt: Receipt) -> str:
        return receipt.get_status_display()
