"""The calendar's jobs that post statements."""

from collections.abc import Iterator
from datetime import date, datetime, time

from settlements.models import ClosedDay, Job
from settlements.operations import jobs, locks, posting
from settlements.operations.jobs import JobKind, NotYet
from settlements.queries import market
from settlements.rules import intervals
from settlements.rules.errors import Refusal
from settlements.rules.schedule import Schedule
from settlements.rules.terms import StatementKind

POSTING_TIME = time(10)
"""DAM prices are final at 10:00 on the day that the DAM Statement is due."""


def _plan(schedule: Schedule, operating_day: date) -> Iterator[Job]:
    for entry in schedule.entries(operating_day):
        title = f"{entry.statement.label} Statement for {operating_day}"
        yield Job(subject=entry.statement, title=title, due_at=intervals.at(entry.post_date, POSTING_TIME))


def _run(job: Job, now: datetime) -> str:
    kind, schedule, today = StatementKind(job.subject), market.schedule(), now.date()
    locks.hold("posting", shared=True)
    if not schedule.calendar.is_business_day(today) or ClosedDay.objects.filter(date=today).exists():
        next_day = schedule.calendar.business_days_after(today, 1)
        raise NotYet(f"Waits for the next Business Day, {next_day}.", until=intervals.at(next_day, POSTING_TIME))
    same_market = Job.objects.filter(kind=job.kind, day=job.day, subject__startswith=kind.market)
    if earlier := same_market.filter(due_at__lt=job.due_at, status__in=Job.UNFINISHED).order_by("due_at").first():
        if earlier.next_attempt_at:
            raise NotYet(f"Waits for the {earlier}.", until=max(now, earlier.next_attempt_at))
        raise Refusal(f"The {earlier} has not posted.")
    run = posting.post(job.day, kind, schedule=schedule, at=now)
    jobs.retry(same_market.filter(due_at__gt=job.due_at))
    return " ".join([f"Posted {run.statements.count()} statements.", *run.warnings])


def close_day(day: date, now: datetime) -> None:
    """Let no more statements post on `day`, so that one invoice can hold them all."""
    if jobs.due_by(now).filter(kind=KIND.name).exists():
        raise NotYet("Waits for the statements that are due.", until=now)
    locks.hold("posting")
    ClosedDay.objects.get_or_create(date=day)


KIND = JobKind("statement", _run, _plan)
