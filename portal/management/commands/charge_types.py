from typing import Any

from django.core.management import CommandParser

from portal.management import base
from portal.reports import Table
from settlements.rules.charge_type import Market
from settlements.rules.rulebooks import RULEBOOKS

_COLUMNS = ("code", "market", "section", "description", "formula", "source")


class Command(base.Command):
    help = "Print the Charge Type Matrix (9.15.1)."
    needs_market = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--rulebook", choices=list(RULEBOOKS), help="only the charge types of this rulebook")
        base.add_format(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        rulebooks = [RULEBOOKS[options["rulebook"]]] if options["rulebook"] else reversed(RULEBOOKS.values())
        charge_types = dict.fromkeys(
            charge_type
            for rulebook in rulebooks
            for market in Market
            for charge_type in rulebook.charge_types_of(market)
        )
        rows = (
            (ours.code, ours.market, ours.section, ours.description, "; ".join(ours.written_out()), ours.source)
            for ours in charge_types
        )
        self.show(Table(_COLUMNS, rows), options["format"])
