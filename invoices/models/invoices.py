"""Invoices of every kind."""

from datetime import date, datetime

from django.db import models
from django_fsm import RETURN_VALUE, FSMField, transition

from settlements.models import Participant, Statement
from settlements.models.common import append_only, money
from settlements.rules import exact, intervals


class Invoice(models.Model):
    """Positive when the participant pays the market, and negative when the market pays it (9.1.5)."""

    class Kind(models.TextChoices):
        SETTLEMENT = "SETTLEMENT", "Settlement Invoice"

    class Status(models.TextChoices):
        DRAFT = "DRAFT"
        ISSUED = "ISSUED"
        PAID = "PAID"

    PREFIXES = {Kind.SETTLEMENT: "STL"}
    FIRST_SEQUENCE = 1001

    number = models.CharField(max_length=20, unique=True)
    kind = models.CharField(max_length=20, choices=Kind)
    sequence = models.PositiveBigIntegerField()
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="invoices")
    invoice_date = models.DateField(db_index=True)
    due_at = models.DateTimeField()
    payout_date = models.DateField()
    amount = money()
    paid = money(default=exact.ZERO, help_text="Settled so far from any source, with the sign of the amount.")
    status = FSMField(choices=Status.choices, default=Status.DRAFT)
    recipient = models.JSONField(help_text="Its name and bank details on the invoice date.")
    operator = models.JSONField(help_text="Its name, addresses and bank details on the invoice date.")
    overdue_terms = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(name="one_invoice_a_number", fields=["kind", "sequence"]),
            models.UniqueConstraint(
                name="one_settlement_invoice_a_day",
                fields=["participant", "invoice_date"],
                condition=models.Q(kind="SETTLEMENT"),
            ),
        ]
        triggers = append_only("paid", "status")

    def __str__(self) -> str:
        return self.number

    @property
    def due_date(self) -> date:
        return intervals.market_date(self.due_at)

    @property
    def payout_at(self) -> datetime:
        return intervals.at(self.payout_date, self.due_at.astimezone(intervals.MARKET_TIME).time())

    @transition(status, source=Status.DRAFT, target=RETURN_VALUE(Status.ISSUED, Status.PAID))
    def issue(self, *, sequence: int) -> str:
        """An invoice for nothing is settled as it is issued."""
        self.sequence, self.number = sequence, f"{self.PREFIXES[self.Kind(self.kind)]}{sequence}"
        return self.Status.ISSUED if self.amount else self.Status.PAID


class InvoiceLine(models.Model):
    invoice = models.ForeignKey(Invoice, models.PROTECT, related_name="lines")
    statement = models.OneToOneField(Statement, models.PROTECT, related_name="invoice_line")
    amount = money()

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return f"Line of {self.invoice}"
