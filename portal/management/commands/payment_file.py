from typing import Any

from django.core.management import CommandParser

from invoices.documents import payment_file
from invoices.models import PayoutBatch
from portal.management import base
from settlements.rules.errors import Refusal


class Command(base.Command):
    help = "Print the ISO 20022 pain.001 file of an approved payout batch."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("batch", metavar="BATCH", help="such as PAY7; `report payouts` lists them")

    def handle(self, *args: Any, **options: Any) -> None:
        number = options["batch"].upper().removeprefix("PAY")
        if not (batch := PayoutBatch.objects.filter(pk=number).first() if number.isdecimal() else None):
            raise Refusal(f"There is no payout batch {options['batch']}.")
        self.stdout.write(payment_file.render(batch).decode())
