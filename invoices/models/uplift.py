"""What becomes of a short-pay that is not made good (9.19(1)(e)-(h), 9.19.1)."""

from datetime import date

from django.db import models

from invoices.models.invoices import Cycle, Invoice
from settlements.models import Participant
from settlements.models.common import append_only, choices, money
from settlements.rules import intervals
from settlements.rules.terms import StatementKind


class Uplift(models.Model):
    """One set of Default Uplift Invoices. A negative set gives back money that was recovered after an uplift."""

    cycle = models.OneToOneField(Cycle, models.PROTECT, related_name="uplift")
    month = models.DateField("month of the default")
    amount = money()
    short_paid = money(help_text="The month's short-pays that were unpaid when this set was issued.")
    uplifted_before = money()
    expected_from_plans = money()
    total_mwh = models.DecimalField("MMATOT", max_digits=30, decimal_places=12, null=True)
    approved_by = models.CharField(max_length=254)

    class Meta:
        verbose_name = "default uplift"
        triggers = append_only()

    def __str__(self) -> str:
        return f"UPL{self.pk}"

    @property
    def reference_month(self) -> date:
        return intervals.month_before(self.month)


class Cover(models.Model):
    """How much of one short-paid invoice a set bills to the market, or gives back."""

    uplift = models.ForeignKey(Uplift, models.PROTECT, related_name="covers")
    invoice = models.ForeignKey(Invoice, models.PROTECT, related_name="covers")
    amount = money()

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return f"Cover of {self.invoice}"


class UpliftShare(models.Model):
    """The activity behind one Default Uplift Invoice."""

    invoice = models.OneToOneField(Invoice, models.PROTECT, related_name="uplift_share")
    counter_party = models.CharField(max_length=32)
    largest_total = models.CharField(max_length=100)
    counter_party_mwh = models.DecimalField(max_digits=30, decimal_places=12)
    own_mwh = models.DecimalField(max_digits=30, decimal_places=12)

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return f"Share on {self.invoice}"


class Exemption(models.Model):
    """While it lasts, the participant gets no Default Uplift Invoice and its activity is left out of the total."""

    class Ground(models.TextChoices):
        CLEARINGHOUSE = "CLEARINGHOUSE", "Central Counter-Party clearinghouse (9.19.4)"
        FOR_CAUSE = "FOR_CAUSE", "Terminated for cause"
        ORDER = "ORDER", "Order of the regulator or a court"

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="exemptions")
    ground = models.CharField(max_length=16, choices=Ground)
    first_date = models.DateField(help_text="It applies to sets issued from this date.")
    last_date = models.DateField(null=True, blank=True)

    class Meta:
        verbose_name = "uplift exemption"
        constraints = [
            models.CheckConstraint(
                name="exemption_ends_after_it_starts",
                condition=models.Q(first_date__lte=models.F("last_date")),
                violation_error_message="The last date is before the first.",
            )
        ]

    def __str__(self) -> str:
        return f"Exemption of {self.participant_id}"


class PaymentPlan(models.Model):
    """A changed schedule is a new plan, which ends the one before."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="plans")
    terms = models.TextField()
    invoices = models.ManyToManyField(Invoice, related_name="plans")
    unpaid_at_start = money()
    agreed_at = models.DateTimeField()
    agreed_by = models.CharField(max_length=254)
    ended_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="one_plan_in_force", fields=["participant"], condition=models.Q(ended_at=None))
        ]
        triggers = append_only("ended_at")

    def __str__(self) -> str:
        return f"Payment plan {self.pk} of {self.participant_id}"


class Instalment(models.Model):
    plan = models.ForeignKey(PaymentPlan, models.PROTECT, related_name="instalments")
    due_date = models.DateField()
    amount = money()

    class Meta:
        ordering = ["due_date"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"Instalment of {self.due_date}"


class ActivityReport(models.Model):
    """The monthly report of Maximum MWh Activity (9.19.3). A Counter-Party sees only its own part."""

    month = models.DateField()
    basis = models.CharField(max_length=16, choices=choices(StatementKind))
    posted_at = models.DateTimeField()
    total_mwh = models.DecimalField("MMATOT", max_digits=30, decimal_places=12)
    counter_parties = models.JSONField(help_text="Each one's totals, as decimal strings in the formula's order.")

    class Meta:
        verbose_name = "MMA report"
        constraints = [models.UniqueConstraint(name="one_report_a_basis", fields=["month", "basis"])]
        triggers = append_only()

    def __str__(self) -> str:
        return f"MMA for {self.month:%B %Y}, on {self.get_basis_display()} data"
