"""What beat and the workers run. A task carries no state, so a lost or repeated one does no harm."""

from celery import shared_task

from settlements.operations import jobs, outbox
from settlements.queries import market

_MOST_AT_ONCE = 8
_MAIL_PER_TASK = 25
_STALE_SECONDS = 300


@shared_task
def tick() -> None:
    """Extend the calendar to today, and set workers on whatever is due."""
    now = market.now()
    jobs.plan(through=now.date())
    for task, waiting in ((run_due_jobs, jobs.due_by(now)), (deliver_mail, outbox.due())):
        for _ in range(waiting[:_MOST_AT_ONCE].count()):
            task.apply_async(expires=_STALE_SECONDS)


@shared_task
def run_due_jobs() -> None:
    jobs.run_due()


@shared_task
def deliver_mail() -> None:
    """A few messages at a time, so that a large mailing does not keep a worker from a job that falls due."""
    outbox.deliver(limit=_MAIL_PER_TASK)
