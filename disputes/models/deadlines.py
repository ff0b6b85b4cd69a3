"""What moves the time for filing."""

from datetime import date

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django_fsm import FSMField, transition

from disputes.models.disputes import MARKETS
from settlements.models import Participant, Statement
from settlements.models.common import append_only


class Extension(models.Model):
    market = models.CharField(max_length=8, choices=MARKETS)
    days = ArrayField(models.DateField(), help_text="Operating Days, or the dates of invoices.")
    participant = models.ForeignKey(
        Participant, models.PROTECT, null=True, blank=True, help_text="Leave it empty for everybody."
    )
    deadline = models.DateField(help_text="The new last day for filing.")
    reason = models.TextField(max_length=2000)
    granted_by = models.CharField(max_length=254)

    class Meta:
        verbose_name = "deadline extension"
        triggers = append_only()

    def __str__(self) -> str:
        return f"Extension to {self.deadline}"


class MissingStatement(models.Model):
    """A recipient's notice that a statement was not available on its date (9.2.7, 9.5.10)."""

    class Status(models.TextChoices):
        REPORTED = "REPORTED"
        PROVIDED = "PROVIDED"
        DECLINED = "DECLINED"

    statement = models.OneToOneField(Statement, models.PROTECT, related_name="missing")
    reported_at = models.DateTimeField()
    reported_by = models.CharField(max_length=254)
    status = FSMField(choices=Status.choices, default=Status.REPORTED)
    provided_on = models.DateField(null=True)

    def __str__(self) -> str:
        return f"Report on {self.statement}"

    @transition(status, source=Status.REPORTED, target=Status.PROVIDED)
    def provide(self, on: date) -> None:
        self.provided_on = on

    @transition(status, source=Status.REPORTED, target=Status.DECLINED)
    def decline(self) -> None:
        """It was available on its date."""

    def is_waiting(self) -> bool:
        return bool(self.status == self.Status.REPORTED)
