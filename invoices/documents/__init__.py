"""Invoices, remittance advice and payment files."""
