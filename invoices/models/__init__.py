from invoices.models.invoices import Invoice, InvoiceLine

__all__ = ["Invoice", "InvoiceLine"]
