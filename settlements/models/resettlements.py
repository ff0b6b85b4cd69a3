"""What moves a day's statements off their schedule."""

from datetime import date
from decimal import Decimal

from django.db import models
from django_fsm import FSMField, transition

from settlements.models.common import append_only, choices
from settlements.models.statements import Run
from settlements.rules.charge_type import Market
from settlements.rules.resettlement import Impact


class Resettlement(models.Model):
    """A reason to settle a day again, from when it is found until a statement carries it."""

    class Ground(models.TextChoices):
        ERROR = "ERROR", "An error other than in prices"
        DISPUTE = "DISPUTE", "The resolution of a dispute"
        BOARD = "BOARD", "A direction of the Board"
        NEUTRALITY = "NEUTRALITY", "Revenue neutrality"
        ADR = "ADR", "Alternative Dispute Resolution"
        RETURN = "RETURN", "Return of Settlement Funds"

    class Status(models.TextChoices):
        NOT_REQUIRED = "NOT_REQUIRED", "Not required"
        PROPOSED = "PROPOSED"
        SCHEDULED = "SCHEDULED"
        DISMISSED = "DISMISSED"
        CARRIED = "CARRIED", "Posted"

    ASSESSED = [Status.NOT_REQUIRED, Status.PROPOSED]

    operating_day = models.DateField()
    market = models.CharField(max_length=3, choices=choices(Market))
    ground = models.CharField(max_length=12, choices=Ground)
    reason = models.TextField(blank=True, help_text="Every participant sees this.")
    finding = models.TextField(blank=True, help_text="For staff only.")
    impacts = models.JSONField(default=dict, help_text="Of an error: each recipient's amount and statement total.")
    status = FSMField(choices=Status.choices, default=Status.NOT_REQUIRED)
    post_date = models.DateField(null=True)
    decided_by = models.CharField(max_length=254, blank=True)
    run = models.ForeignKey(Run, models.PROTECT, null=True, related_name="resettlements")

    class Meta:
        indexes = [models.Index(name="resettlements_of_a_day", fields=["operating_day", "market"])]

    def __str__(self) -> str:
        return f"{self.market} Resettlement of {self.operating_day}"

    @property
    def impact_by_recipient(self) -> dict[str, Impact]:
        return {who: Impact(*map(Decimal, figures)) for who, figures in sorted(self.impacts.items())}

    @transition(status, source=ASSESSED, target=Status.PROPOSED)
    def propose(self, finding: str) -> None:
        self.finding = finding

    @transition(status, source=ASSESSED, target=Status.SCHEDULED)
    def schedule(self, *, on: date, reason: str, by: str) -> None:
        self.post_date, self.reason, self.decided_by = on, reason, by

    @transition(status, source=Status.PROPOSED, target=Status.DISMISSED)
    def dismiss(self, *, reason: str, by: str) -> None:
        self.finding, self.decided_by = f"{self.finding} Dismissed: {reason}", by

    @transition(status, source=[*ASSESSED, Status.SCHEDULED], target=Status.CARRIED)
    def carry(self, run: Run) -> None:
        """Any statement of the day settles on the corrected data, whether or not it is a Resettlement."""
        self.run, self.post_date = run, run.post_date


class Suspension(models.Model):
    """The Board's direction not to issue a market's statements for some Operating Days (9.2.9, 9.5.12)."""

    market = models.CharField(max_length=3, choices=choices(Market))
    first_day = models.DateField()
    last_day = models.DateField(null=True, blank=True, help_text="Leave it empty to suspend every later day too.")
    reason = models.TextField(max_length=2000, help_text="Every participant sees this.")
    placed_by = models.CharField(max_length=254)
    lifted_at = models.DateTimeField(null=True)

    class Meta:
        triggers = append_only("lifted_at")

    def __str__(self) -> str:
        return f"{self.market} Statements for {self.first_day} {f'to {self.last_day}' if self.last_day else 'onward'}"


class IdrCount(models.Model):
    operating_day = models.DateField()
    entity = models.CharField("Meter Reading Entity", max_length=200)
    total = models.PositiveIntegerField("ESI IDs")
    received = models.PositiveIntegerField()

    class Meta:
        verbose_name = "IDR meter count"
        constraints = [models.UniqueConstraint(name="one_count_an_entity", fields=["operating_day", "entity"])]

    def __str__(self) -> str:
        return f"{self.entity} on {self.operating_day}"
