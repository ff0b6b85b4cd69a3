"""Small markets with money in them."""

from decimal import Decimal

from invoices.models import Invoice, Receipt
from invoices.operations import payouts
from invoices.queries import payouts as payout_queries
from tests.support import determinants


def billed(day, **dollars):
    """A DAM day at $1 a MWh, so that each participant is billed just this: positive to pay, negative to be paid."""
    awards = (
        f"{'DAEP' if Decimal(amount) > 0 else 'DAES'},{qse},HB_A,,,,1,{abs(Decimal(amount))}"
        for qse, amount in dollars.items()
    )
    return determinants("DASPP,,HB_A,,,,1,1", *awards, day=day)


def payments(*rows):
    return "\n".join(["received_at,participant,invoice,amount,reference", *rows, ""])


def security(*rows):
    return "\n".join(["counter_party,security,amount,effective_date", *rows, ""])


def paid():
    return {invoice.number: str(invoice.paid) for invoice in Invoice.objects.exclude(paid=0)}


def balances(sandbox):
    return {row["account"]: row["balance"] for row in sandbox.report("balances") if row["balance"] != "0.00"}


def receipt(reference):
    return Receipt.objects.get(reference=reference)


def approve(by="approver"):
    batch = payout_queries.waiting_batch()
    return payouts.approve(batch.pk, fingerprint=batch.fingerprint, by=by)


def bank_statement(*details, account="1000000001"):
    """Each detail is a type code, cents, the bank's reference and the narrative."""
    cents, count = sum(detail[1] for detail in details), len(details)
    lines = [
        "01,999999992,OPERATOR,250307,0600,1,,,2/",
        "02,OPERATOR,999999992,1,250306,2400,USD,2/",
        f"03,{account},USD,010,0,,/",
        *(f"16,{code},{amount},0,{reference},,{text}" for code, amount, reference, text in details),
        f"49,{cents},{count + 2}/",
        f"98,{cents},1,{count + 4}/",
        f"99,{cents},1,{count + 6}/",
    ]
    return "\r\n".join(lines)
