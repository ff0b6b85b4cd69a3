"""What keeps statements from posting on time: a suspension, or too little meter data."""

from collections.abc import Sequence
from datetime import date

from django.db import transaction

from settlements.models import Batch, IdrCount, Job, Suspension
from settlements.operations import jobs, notices, statement_jobs
from settlements.queries import market
from settlements.readers.meter_counts import ReportedCount
from settlements.rules.errors import Refusal
from settlements.rules.terms import StatementKind


@transaction.atomic
def suspend(*, by: str, **fields: object) -> Suspension:
    suspension = Suspension(placed_by=by, **fields)
    if suspension.last_day and suspension.last_day < suspension.first_day:
        raise Refusal("The last day is before the first.")
    suspension.save()
    notices.post(
        f"suspension-{suspension.pk}", f"Suspended: {suspension}", suspension.reason, at=market.now(), is_public=True
    )
    return suspension


@transaction.atomic
def lift(suspension_id: int, *, by: str) -> None:
    now, suspension = market.now(), Suspension.objects.get(pk=suspension_id)
    Suspension.objects.filter(pk=suspension_id, lifted_at=None).update(lifted_at=now)
    text = f"Those that were held will be issued on {statement_jobs.next_open_day(now)}."
    notices.post(
        f"suspension-{suspension_id}-lifted", f"No longer suspended: {suspension}", text, at=now, is_public=True
    )
    jobs.wake()


def store_counts(counts: Sequence[ReportedCount], batch: Batch) -> list[str]:
    latest = {(count.operating_day, count.entity): IdrCount(**vars(count)) for count in counts}
    IdrCount.objects.bulk_create(
        latest.values(),
        update_conflicts=True,
        unique_fields=["operating_day", "entity"],
        update_fields=["total", "received"],
    )
    days = {count.operating_day for count in counts}
    for job in Job.objects.filter(day__in=days, subject=StatementKind.RTM_TRUEUP, status=Job.Status.HELD).exclude(
        next_attempt_at=None
    ):
        _announce_if_met(job.day, batch)
    jobs.wake(days)
    return []


def _announce_if_met(day: date, batch: Batch) -> None:
    """9.5.9(2): the revised date."""
    if statement_jobs.has_enough_meter_data(day):
        post_date = statement_jobs.next_open_day(market.now())
        text = f"The IDR Meter Data Threshold has been met. The statements will be issued on {post_date}."
        notices.post(
            f"idr-met-{day}", f"New date: RTM True-Up Statement for {day}", text, at=batch.loaded_at, is_public=True
        )
