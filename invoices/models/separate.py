"""Amounts that are billed outside the Settlement Invoices."""

from django.db import models

from invoices.models.invoices import Cycle, Invoice, Kind
from settlements.models.common import append_only


class SeparateBilling(models.Model):
    """An adjustment that no resettlement can carry (9.2.5(7), 9.5.6(9), 20.9.1(2)), billed in one or more sets."""

    kind = models.CharField(max_length=20, choices=[(kind, kind.label) for kind in (Kind.MISC, Kind.ADR)])
    description = models.CharField(max_length=200, help_text="Every participant sees this.")
    amounts = models.JSONField(help_text="By participant or fund. They add up to zero.")
    remaining = models.JSONField()
    ordered_by = models.CharField(max_length=254)
    cycles = models.ManyToManyField(Cycle, related_name="billings")

    class Meta:
        triggers = append_only("remaining")

    def __str__(self) -> str:
        return f"SEP{self.pk}"


class Grace(models.Model):
    """A later time by which paying an invoice is no breach, because a statement on it was missing (9.2.7, 9.5.10)."""

    invoice = models.OneToOneField(Invoice, models.PROTECT, related_name="grace")
    until = models.DateTimeField()

    def __str__(self) -> str:
        return f"Grace on {self.invoice}"
