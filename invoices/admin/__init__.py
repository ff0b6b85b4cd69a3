"""The staff's back office."""

from invoices.admin import credit, defaults, invoices, payouts, receipts

__all__ = ["credit", "defaults", "invoices", "payouts", "receipts"]
