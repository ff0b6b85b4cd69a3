"""Money that goes out."""

from datetime import date, datetime

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django_fsm import FSMField, transition

from settlements.models import Participant
from settlements.models.common import BankAccount, append_only, money


class PayoutBatch(models.Model):
    """While it waits, a batch stands for whatever is payable. Approving it fixes its payouts."""

    class Status(models.TextChoices):
        PREPARED = "PREPARED", "Waiting for approval"
        APPROVED = "APPROVED"

    status = FSMField(choices=Status.choices, default=Status.PREPARED)
    prepared_at = models.DateTimeField()
    fingerprint = models.CharField(max_length=64, help_text="Of its contents when they last changed.")
    editors = ArrayField(models.CharField(max_length=254), verbose_name="prepared or changed by")
    approved_at = models.DateTimeField(null=True)
    approved_by = models.CharField(max_length=254, blank=True)
    value_date = models.DateField(null=True)
    operator = models.JSONField(default=dict, help_text="Its name and bank details at approval.")

    class Meta:
        verbose_name_plural = "payout batches"
        constraints = [
            models.UniqueConstraint(name="one_batch_waits", fields=["status"], condition=models.Q(status="PREPARED"))
        ]
        triggers = [
            pgtrigger.Protect(
                name="approved_is_final",
                operation=pgtrigger.Update | pgtrigger.Delete,
                condition=pgtrigger.Q(old__status="APPROVED"),
            )
        ]

    def __str__(self) -> str:
        return f"PAY{self.pk}"

    @transition(status, source=Status.PREPARED, target=Status.APPROVED)
    def approve(self, *, by: str, at: datetime, value_date: date, operator: dict[str, object]) -> None:
        self.approved_by, self.approved_at, self.value_date, self.operator = by, at, value_date, operator


class Payout(BankAccount):
    """One transfer to one participant. Its ledger entry says which invoices it pays."""

    batch = models.ForeignKey(PayoutBatch, models.PROTECT, related_name="payouts")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="payouts")
    reference = models.CharField(max_length=35, unique=True)
    name = models.CharField(max_length=200)
    amount = money()
    advice = models.JSONField(help_text="The lines of its remittance advice, as they stood when it was paid.")

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return self.reference


class Withholding(models.Model):
    """While it lasts, what the participant is owed stays with the operator (9.7.2(1))."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="withholdings")
    reason = models.TextField(help_text="For staff only.")
    placed_at = models.DateTimeField()
    placed_by = models.CharField(max_length=254)
    released_at = models.DateTimeField(null=True)
    released_by = models.CharField(max_length=254, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="one_withholding_in_force", fields=["participant"], condition=models.Q(released_at=None)
            )
        ]
        triggers = append_only("released_at", "released_by")

    def __str__(self) -> str:
        return f"Payouts to {self.participant_id}"
