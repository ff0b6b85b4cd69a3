from typing import Any

from django.core.management import CommandParser

from portal.management import base
from portal.reports import REPORTS
from settlements.rules.errors import Refusal


class Command(base.Command):
    help = "Print a report."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", choices=list(REPORTS))
        parser.add_argument("--participant", metavar="ID", help="only this participant's rows")
        base.add_format(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        table = REPORTS[options["name"]]()
        if participant := options["participant"]:
            if "participant" not in table.columns:
                raise Refusal(f"The {options['name']} report is not by participant.")
            column = table.columns.index("participant")
            table = table._replace(rows=(row for row in table.rows if row[column] == participant))
        self.show(table, options["format"])
