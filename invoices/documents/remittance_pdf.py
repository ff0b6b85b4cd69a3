from invoices.models import Payout
from settlements.documents import pdf

KIND = "remittances"


def render(reference: str) -> bytes:
    payout = Payout.objects.select_related("batch").get(reference=reference)
    context = {
        "title": "Remittance Advice",
        "reference": reference,
        "operator": payout.batch.operator,
        "payout": payout,
    }
    return pdf.render("documents/remittance.html", context)
