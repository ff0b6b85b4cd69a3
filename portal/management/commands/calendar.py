from typing import Any

from django.core.management import CommandParser

from portal.management import base
from portal.reports import Table
from settlements.queries import market
from settlements.rules import business_days, intervals
from settlements.rules.errors import Refusal
from settlements.rules.rulebooks import Timeline
from settlements.rules.schedule import CalendarEntry, Schedule


class Command(base.Command):
    help = "Print the Settlement Calendar: by the market's own holidays if there is a market, else by the defaults."
    needs_market = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("first", type=base.iso_date, metavar="FROM")
        parser.add_argument("last", type=base.iso_date, metavar="TO")
        base.add_rulebook(parser)
        base.add_format(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        first, last, rulebook = options["first"], options["last"], options["rulebook"]
        if last < first:
            raise Refusal(f"TO, {last}, is before FROM, {first}.")
        has_market = base.has_market()
        schedule = Schedule(
            market.calendar() if has_market else business_days.default_calendar(),
            market.timeline() if has_market and not rulebook else Timeline.of(rulebook),
        )
        entries = [entry for day in intervals.days(first, last) for entry in schedule.entries(day)]
        years = {day.year for day in schedule.calendar.market_holidays}
        if not {first.year, entries[-1].dispute_deadline.year} <= years:
            self.remark("Some of these dates fall in a year for which no holidays have been entered.")
        self.show(Table(CalendarEntry._fields, entries), options["format"])
