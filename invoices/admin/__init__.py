"""The staff's back office."""

from invoices.admin import invoices

__all__ = ["invoices"]
