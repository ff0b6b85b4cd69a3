from typing import Any

from invoices.models import Invoice
from invoices.queries import verification as invoice_checks
from portal.management import base
from settlements.models import Run
from settlements.queries import verification as run_checks
from settlements.rules.errors import Refusal


class Command(base.Command):
    help = "Work out every posted run again, and check that statements, invoices and the ledger tie."

    def handle(self, *args: Any, **options: Any) -> None:
        runs = list(Run.objects.order_by("pk"))
        differences: list[str] = []
        for number, run in enumerate(runs, 1):
            differences += run_checks.differences(run)
            if number % 25 == 0:
                self.remark(f"Checked {number} of {len(runs)} runs.")
        differences += invoice_checks.differences()
        for difference in differences:
            self.stdout.write(difference)
        if differences:
            raise Refusal(f"Found {len(differences)} differences.")
        self.stdout.write(f"Verified {len(runs)} runs and {Invoice.objects.count()} invoices: no differences.")
