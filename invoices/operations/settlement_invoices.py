"""The daily Settlement Invoice (9.6)."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, time
from decimal import Decimal

from django.db import transaction

from invoices.models import Invoice, InvoiceLine
from invoices.operations import issuing
from settlements.models import Job, Statement
from settlements.operations import statement_jobs
from settlements.operations.jobs import JobKind
from settlements.queries import market
from settlements.rules import exact, intervals
from settlements.rules.schedule import Schedule

INVOICING_TIME = time(16)


@transaction.atomic
def issue(day: date, *, at: datetime) -> list[Invoice]:
    """Net each recipient's statements that no invoice holds yet. Doing so again issues nothing."""
    statement_jobs.close_day(day, at)
    statements = list(Statement.objects.filter(status=Statement.Status.POSTED, run__post_date__lte=day))
    amounts: dict[str, Decimal] = defaultdict(lambda: exact.ZERO)
    for statement in statements:
        statement.invoice()
        amounts[statement.participant_id] += statement.net_amount
    terms = market.timeline().on(day).settlement_invoice
    invoices = issuing.issue(Invoice.Kind.SETTLEMENT, amounts, terms=terms, on=day)
    InvoiceLine.objects.bulk_create(
        InvoiceLine(invoice=invoices[statement.participant_id], statement=statement, amount=statement.net_amount)
        for statement in statements
    )
    Statement.objects.filter(pk__in=[statement.pk for statement in statements]).update(status=Statement.Status.INVOICED)
    return list(invoices.values())


def _plan(schedule: Schedule, day: date) -> Iterator[Job]:
    if schedule.calendar.is_business_day(day):
        yield Job(title=f"Settlement Invoices of {day}", due_at=intervals.at(day, INVOICING_TIME))


def _run(job: Job, now: datetime) -> str:
    # A backdated invoice would shorten the time that its recipient has to pay.
    if now.date() > job.day or not market.calendar().is_business_day(job.day):
        return "Issued none: the day had passed or became a holiday. Its statements go on the next invoices."
    invoices = issue(job.day, at=now)
    return f"Issued {len(invoices)} invoices." if invoices else ""


JOB = JobKind("settlement_invoices", _plan, _run)
