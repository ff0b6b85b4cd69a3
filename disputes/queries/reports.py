"""The two reports of 9.14.4(3)."""

from collections.abc import Collection
from datetime import date, datetime, timedelta

from django.db.models import Q

from disputes.models import DailyReport, Dispute
from settlements.rules import intervals

RECENTLY = timedelta(days=30)
PUBLIC_COLUMNS = (
    "dispute_id",
    "market",
    "operating_days",
    "charge_type",
    "status",
    "resolution",
    "resolution_date",
    "amount",
)
"""All that the market-wide report shows: nothing of who filed, or why."""
OWN_COLUMNS = ("participant", *PUBLIC_COLUMNS)

Row = dict[str, str]


def row(dispute: Dispute) -> Row:
    return {
        "participant": dispute.participant_id,
        "dispute_id": dispute.dispute_id,
        "market": dispute.market,
        "operating_days": " ".join(map(str, dispute.operating_days)),
        "charge_type": dispute.charge_type,
        "status": dispute.status,
        "resolution": dispute.resolution,
        "resolution_date": str(intervals.market_date(dispute.resolved_at)) if dispute.resolved_at else "",
        "amount": str(dispute.amount),
    }


def current_rows(now: datetime) -> list[Row]:
    """A rejected notice is left out once it is old, as a closed one is."""
    since = intervals.at(now.date() - RECENTLY)
    ended = Q(closed_at__lt=since) | Q(status="REJECTED", filed_at__lt=since)
    return [row(dispute) for dispute in Dispute.objects.exclude(ended).order_by("pk")]


def issued(on_or_before: date | None = None) -> DailyReport | None:
    return DailyReport.objects.filter(date__lte=on_or_before or date.max).order_by("date").last()


def market_wide(report: DailyReport) -> list[Row]:
    return [{column: each[column] for column in PUBLIC_COLUMNS} for each in report.rows]


def own(report: DailyReport, participant_ids: Collection[str]) -> list[Row]:
    """Every dispute that they had filed. One that had long ended is not in the stored report, and has not changed."""
    stored = {each["dispute_id"]: each for each in report.rows}
    filed = Dispute.objects.filter(participant__in=participant_ids).order_by("pk")
    long_ago = intervals.at(report.date - RECENTLY)
    return [
        stored.get(each.dispute_id) or row(each)
        for each in filed
        if each.dispute_id in stored or each.filed_at < long_ago
    ]
