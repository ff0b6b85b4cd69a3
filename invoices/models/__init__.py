from invoices.models.credit import Breach, Exposure, SecurityHold, SecurityMovement
from invoices.models.invoices import Cycle, Invoice, InvoiceLine, Kind, SetAside
from invoices.models.ledger import Entry, Posting
from invoices.models.payouts import Payout, PayoutBatch, Withholding
from invoices.models.receipts import Receipt
from invoices.models.separate import Grace, SeparateBilling
from invoices.models.uplift import ActivityReport, Cover, Exemption, Instalment, PaymentPlan, Uplift, UpliftShare

__all__ = [
    "ActivityReport",
    "Breach",
    "Cover",
    "Cycle",
    "Entry",
    "Exemption",
    "Exposure",
    "Grace",
    "Instalment",
    "Invoice",
    "InvoiceLine",
    "Kind",
    "PaymentPlan",
    "Payout",
    "PayoutBatch",
    "Posting",
    "Receipt",
    "SecurityHold",
    "SecurityMovement",
    "SeparateBilling",
    "SetAside",
    "Uplift",
    "UpliftShare",
    "Withholding",
]
