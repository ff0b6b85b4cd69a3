from invoices.models import Invoice
from invoices.queries import invoices
from settlements.documents import pdf

KIND = "invoices"


def render(number: str) -> bytes:
    invoice = Invoice.objects.get(number=number)
    heading = {"title": invoice.get_kind_display(), "reference": number, "operator": invoice.operator}
    return pdf.render(f"documents/{invoice.kind.lower()}_invoice.html", heading | invoices.contents(invoice))
