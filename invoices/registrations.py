"""What this app plugs into the calendar and the document store."""

from invoices.documents import invoice_pdf
from invoices.operations import settlement_invoices
from settlements.documents import store
from settlements.operations import jobs

jobs.register(settlement_invoices.JOB)
store.register(invoice_pdf.KIND, invoice_pdf.render)
