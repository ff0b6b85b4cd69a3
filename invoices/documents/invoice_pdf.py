from invoices.models import Invoice
from invoices.queries import invoices
from settlements.documents import pdf

KIND = "invoices"


def render(number: str) -> bytes:
    invoice = Invoice.objects.get(number=number)
    context = {
        "title": invoice.get_kind_display(),
        "reference": number,
        "operator": invoice.operator,
        "invoice": invoice,
        "categories": invoices.categories(invoice),
    }
    return pdf.render("documents/settlement_invoice.html", context)
