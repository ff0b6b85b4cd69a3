from typing import Any

from django.core.management import CommandParser

from portal.management import base
from portal.reports import REPORTS


class Command(base.Command):
    help = "Print a report."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", choices=list(REPORTS))
        base.add_format(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        self.show(REPORTS[options["name"]](), options["format"])
