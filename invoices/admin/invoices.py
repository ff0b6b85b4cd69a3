from django.contrib import admin
from django.urls import reverse

from invoices.models import Invoice, InvoiceLine
from settlements.admin.common import RecordAdmin, RecordInline, amount_column


class LineInline(RecordInline):
    model = InvoiceLine


@admin.register(Invoice)
class InvoiceAdmin(RecordAdmin):
    list_display = [
        "number",
        "participant",
        "invoice_date",
        "due_at",
        amount_column("amount"),
        amount_column("paid"),
        "status",
    ]
    list_filter = ["status", "kind"]
    list_select_related = ["participant"]
    search_fields = ["number", "participant__id", "participant__name"]
    date_hierarchy = "invoice_date"
    ordering = ["-id"]
    exclude = ["sequence", "recipient", "operator"]
    inlines = [LineInline]

    def view_on_site(self, invoice: Invoice) -> str:
        return reverse("invoice", args=[invoice.number])
