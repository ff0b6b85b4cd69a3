from typing import Any

from django.core.management import CommandParser

from portal import server
from portal.management import base
from settlements.queries.market import NoMarket


class Command(base.Command):
    help = "Run the web server, a Celery worker and beat until SIGTERM or Ctrl-C."
    needs_market = False

    def add_arguments(self, parser: CommandParser) -> None:
        base.add_serving(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        if not base.has_market():
            raise NoMarket
        with server.listen(options["host"], options["port"]) as listener:
            base.migrate()
            server.serve(
                listener,
                workers=options["workers"],
                on_start=lambda: self.announce(f"Serving at {server.address(listener)}/"),
            )
