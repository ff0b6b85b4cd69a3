"""The Settlement Calendar as it is published (9.1.2)."""

from datetime import date

from settlements.models import Resettlement
from settlements.queries import market, runs
from settlements.rules import intervals
from settlements.rules.charge_type import Market
from settlements.rules.schedule import CalendarEntry
from settlements.rules.terms import StatementKind


def entries(first: date, last: date) -> list[CalendarEntry]:
    """For those Operating Days: the scheduled statements, and the Resettlements that have been announced."""
    schedule = market.schedule()
    found = [entry for day in intervals.days(first, last) for entry in schedule.entries(day)]
    announced = Resettlement.objects.filter(operating_day__range=(first, last)).exclude(post_date=None)
    for each in announced.select_related("run"):
        kind, day = StatementKind(f"{each.market}_RESETTLEMENT"), each.operating_day
        if each.run and each.run.kind == kind:
            found.append(schedule.entry(day, kind, each.run.post_date, each.run.dispute_deadline))
        elif each.post_date and not each.run:
            window_of = runs.last_scheduled_kind(day, Market(each.market))
            found.append(
                schedule.entry(day, kind, each.post_date, schedule.dispute_deadline(day, window_of, each.post_date))
            )
    return sorted(set(found), key=lambda entry: (entry.operating_day, entry.post_date, entry.statement))
