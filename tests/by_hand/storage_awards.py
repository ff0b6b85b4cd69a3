"""DAM amounts worked straight from ERCOT's 60-day Energy Storage Resource file, without the importer or the engine.

The file has awards and prices but no obligations, so it yields energy amounts (4.6.2.1, 4.6.2.2) and Ancillary Service
payments (4.6.4.1), and no Ancillary Service charges.
"""

import csv
from collections import defaultdict
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

SERVICES = {  # charge type: (price column, award columns)
    "PCRUAMT": ("RegUp MCPC", ["RegUp Awarded"]),
    "PCRDAMT": ("RegDown MCPC", ["RegDown Awarded"]),
    "PCRRAMT": ("RRS MCPC", ["RRSPFR Awarded", "RRSFFR Awarded", "RRSUFR Awarded"]),
    "PCECRAMT": ("ECRS MCPC", ["ECRSSD Awarded"]),
    "PCNSAMT": ("NonSpin MCPC", ["NonSpin Awarded"]),
}


def amounts(path) -> dict[tuple[str, str], Decimal]:
    """The day's non-zero totals by (QSE, charge type). A negative amount is paid to the QSE."""
    # Energy is rounded once per QSE, hour and point, and a service once per QSE and hour, so Resources are added first.
    exact = defaultdict(Decimal)
    with Path(path).open(newline="", encoding="utf-8-sig") as file:
        for row in csv.DictReader(file):
            qse, hour = row["QSE"], row["Hour Ending"]
            # A positive award is a sale and a negative one a purchase; one Resource's does not offset another's.
            if mw := Decimal(row["Awarded Quantity"] or 0):
                charge_type = "DAESAMT" if mw > 0 else "DAEPAMT"
                price = Decimal(row["Energy Settlement Point Price"])
                exact[qse, charge_type, hour, row["Settlement Point Name"]] -= price * mw
            for charge_type, (price_column, award_columns) in SERVICES.items():
                if mw := sum(Decimal(row[column] or 0) for column in award_columns):
                    exact[qse, charge_type, hour, ""] -= Decimal(row[price_column]) * mw

    totals = defaultdict(Decimal)
    for (qse, charge_type, _, _), amount in exact.items():
        totals[qse, charge_type] += amount.quantize(Decimal("0.01"), ROUND_HALF_UP)
    return {key: total for key, total in sorted(totals.items()) if total}
