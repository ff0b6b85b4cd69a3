from collections.abc import Iterator
from datetime import date, datetime, time

from disputes.models import DailyReport
from disputes.queries import reports
from settlements.models import Job
from settlements.operations.jobs import JobKind
from settlements.rules import intervals
from settlements.rules.schedule import Schedule

REPORT_TIME = time(18)


def _plan(schedule: Schedule, day: date) -> Iterator[Job]:
    if schedule.calendar.is_business_day(day):
        yield Job(title=f"Dispute reports of {day}", due_at=intervals.at(day, REPORT_TIME))


def _issue(job: Job, now: datetime) -> str:
    DailyReport.objects.create(date=job.day, rows=reports.current_rows(now))
    return ""


JOB = JobKind("dispute_reports", _issue, _plan)
