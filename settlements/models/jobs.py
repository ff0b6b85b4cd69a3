"""The calendar as a table of work."""

from datetime import datetime

from django.db import models
from django_fsm import FSMField, transition

from settlements.models.common import append_only


class Job(models.Model):
    class Status(models.TextChoices):
        SCHEDULED = "SCHEDULED"
        HELD = "HELD"
        FAILED = "FAILED"
        DONE = "DONE"

    UNFINISHED = [Status.SCHEDULED, Status.HELD, Status.FAILED]

    kind = models.CharField(max_length=32)
    subject = models.CharField(max_length=64, blank=True)
    day = models.DateField(help_text="The date that the job is about, such as its Operating Day.")
    title = models.CharField(max_length=200)
    due_at = models.DateTimeField()
    next_attempt_at = models.DateTimeField(null=True, db_index=True, help_text="A held job waits for a change instead.")
    status = FSMField(choices=Status.choices, default=Status.SCHEDULED)
    note = models.TextField(blank=True, help_text="What it did, or why it could not.")
    failures = models.PositiveIntegerField(default=0)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(name="one_job_a_key", fields=["day", "kind", "subject"])]

    def __str__(self) -> str:
        return self.title

    @transition(status, source=UNFINISHED, target=Status.DONE)
    def finish(self, *, note: str, at: datetime) -> None:
        self.note, self.finished_at, self.next_attempt_at = note, at, None

    @transition(status, source=UNFINISHED, target=Status.HELD)
    def hold(self, *, reason: str, until: datetime | None) -> None:
        self.note, self.next_attempt_at = reason, until

    @transition(status, source=UNFINISHED, target=Status.SCHEDULED)
    def put_off(self, *, reason: str, until: datetime) -> None:
        self.note, self.next_attempt_at = reason, until

    @transition(status, source=UNFINISHED, target=Status.FAILED)
    def fail(self, *, error: str, retry_at: datetime) -> None:
        self.note, self.next_attempt_at = error, retry_at
        self.failures += 1


class ClosedDay(models.Model):
    """A Business Day whose invoices have gone out, so that no further statement may post on it."""

    date = models.DateField(primary_key=True)

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return str(self.date)
