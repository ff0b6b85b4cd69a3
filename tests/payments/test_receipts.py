from decimal import Decimal

import pytest
from django.db import DatabaseError, connection, transaction

from invoices.models import Entry, Invoice, Posting, Receipt
from invoices.operations import matching, receipts
from invoices.queries import credit
from settlements.models import MarketSetup, Participant
from settlements.readers.errors import FileRefused
from settlements.rules.errors import Refusal
from tests.payments.support import approve, balances, bank_statement, paid, payments, receipt
from tests.support import instant


def test_partial_payments_add_up_and_an_overpayment_pays_the_next_invoice_when_due(invoiced):
    invoiced.load(payments("2025-03-06T10:00,QBETA,STL1002,400.00,W1", "2025-03-06T11:00,,stl 1002,750.00,W2"))
    assert (paid(), balances(invoiced)["OVERPAID:QBETA"]) == ({"STL1002": "1000.00"}, "-150.00")

    invoiced.advance("2025-03-10T17:00")
    assert (paid()["STL1005"], "OVERPAID:QBETA" in balances(invoiced)) == ("150.00", False)


@pytest.mark.parametrize(
    "rows",
    [
        ["2025-03-06,QBETA,STL1005; STL1002,1250.00,W1"],
        ["2025-03-06,QBETA,STL1005,300.00,W1", "2025-03-06,QBETA,STL1002,950.00,W1"],
        ["2025-03-06,QBETA,,1250.00,W1 STL1005 STL1002"],
    ],
)
def test_one_wire_pays_several_invoices_in_the_order_given(invoiced, rows):
    invoiced.load(payments(*rows))
    assert paid() == {"STL1005": "300.00", "STL1002": "950.00"}


@pytest.mark.parametrize(
    ("row", "note"),
    [
        ("QBETA,STL9999", "There is no invoice STL9999."),
        ("QBETA,", "It names no invoice."),
        ("QBETA,March power", "'March power' is not an invoice number."),
        ("QNOBODY,STL1002", "QNOBODY is not a registered participant."),
        ("QGAMMA,STL1002", "STL1002 is addressed to QBETA, not to QGAMMA."),
        ("QALPHA,STL1001", "STL1001 is a credit: the market pays it."),
    ],
)
def test_what_cannot_be_matched_waits_in_suspense_until_staff_match_it(invoiced, row, note):
    invoiced.load(payments(f"2025-03-06,{row},70.00,W1"))
    assert (receipt("W1").note, paid(), balances(invoiced)["SUSPENSE"]) == (note, {}, "-70.00")

    matching.match(receipt("W1").pk, participant=None, numbers=["STL1006"], by="clerk")
    assert (paid(), "SUSPENSE" in balances(invoiced)) == ({"STL1006": "70.00"}, False)
    with pytest.raises(Refusal, match="is now matched"):
        matching.match(receipt("W1").pk, participant=None, numbers=["STL1002"], by="other clerk")


def test_receipt_dated_ahead_is_posted_when_its_time_comes(invoiced):
    invoiced.load(payments("2025-03-07T23:00Z,QBETA,STL1002,1000.00,W1"))
    invoiced.advance("2025-03-07T16:59")
    assert paid() == {}
    invoiced.advance("2025-03-07T17:00")
    assert (paid(), credit.late_payments("QBETA", instant("2025-03-07").date()).dates) == ({"STL1002": "1000.00"}, [])


def test_bank_statement_gives_its_credits(invoiced):
    invoiced.load(
        bank_statement(
            ("195", 130000, "FED1", "BETA RETAIL ACH 20250306 INV STL1002, STL-1005"), ("495", 500, "FED2", "OUT")
        )
    )
    assert (paid(), Receipt.objects.count()) == ({"STL1002": "1000.00", "STL1005": "300.00"}, 1)


def test_bank_statement_that_does_not_add_up_or_is_not_ours_is_refused(invoiced):
    statement = bank_statement(("195", 100, "FED1", "STL1002"))
    for damaged in (statement.replace("16,195,100", "16,195,900"), statement[: statement.index("49,")]):
        with pytest.raises(FileRefused, match=r"row \d: the BAI2 statement is not valid"):
            invoiced.load(damaged)
    with transaction.atomic():
        MarketSetup.objects.update(clock_at=None)
        with pytest.raises(FileRefused, match="row 4: account 777 is not the operator's"):
            invoiced.load(bank_statement(("195", 100, "FED1", "STL1002"), account="777"))
        transaction.set_rollback(True)


@pytest.mark.parametrize("order", [1, -1])
def test_same_wire_counts_once_from_any_source(invoiced, order):
    rows = ["2025-03-06T09:00,QBETA,STL1002,100.00,FED1", "2025-03-06T09:00,QBETA,STL1005,50.00,FED1"]
    statement = bank_statement(("195", 15000, "FED1", "STL1002 STL1005"))
    for content in [payments(*rows), payments(*rows, rows[0]), statement, f"{statement}\n"][::order]:
        invoiced.load(content)
    with pytest.raises(Refusal, match="already recorded"):
        receipts.key_in(
            received_at=instant("2025-03-06T12:00"),
            amount=Decimal(150),
            reference="fed1",
            payer="QBETA",
            instructions="STL1002",
            by="clerk",
        )
    assert balances(invoiced)["CASH:MARKET"] == "150.00"


def test_doubtful_repeat_is_refused_or_kept_in_suspense(invoiced):
    invoiced.load(payments("2025-03-06T09:00,QBETA,STL1002,100.00,FED1"))
    with pytest.raises(FileRefused, match="row 2, column amount: FED1 is already recorded"):
        invoiced.load(payments("2025-03-06T09:00,QBETA,STL1002,110.00,FED1"))
    invoiced.load(bank_statement(("195", 11000, "FED1", "STL1002")))
    assert (paid(), balances(invoiced)["SUSPENSE"]) == ({"STL1002": "100.00"}, "-110.00")


@pytest.mark.parametrize(("amount", "cause"), [("-5", "more than zero"), ("1.005", "not a whole number of cents")])
def test_impossible_amount_is_refused(invoiced, amount, cause):
    with pytest.raises(FileRefused, match=f"row 2, column amount: .*{cause}"):
        invoiced.load(payments(f"2025-03-06,QBETA,STL1002,{amount},W1"))


def test_wrong_match_is_reversed_by_a_new_entry(invoiced):
    invoiced.load(payments("2025-03-06,,STL1006,250.00,W1"))
    matching.reverse(receipt("W1").pk, reason="It is Beta's", by="clerk")
    matching.match(receipt("W1").pk, participant=Participant.objects.get(id="QBETA"), numbers=["STL1005"], by="clerk")

    assert paid() == {"STL1005": "250.00"}
    assert [entry.kind for entry in receipt("W1").entries.order_by("pk")] == ["RECEIPT", "MATCH", "REVERSAL", "MATCH"]
    statement = invoiced.report("accounts", participant="QGAMMA")
    assert [row["amount"] for row in statement] == ["-400.00", "200.00", "-200.00", "-50.00", "200.00", "50.00"]
    assert statement[-1]["balance"] == "-200.00"


def test_money_paid_out_on_a_wrong_match_is_not_paid_out_again(invoiced):
    invoiced.load(payments("2025-03-06,,STL1002,300.00,W1"))
    invoiced.advance("2025-03-10T14:00", approves=True)
    matching.reverse(receipt("W1").pk, reason="Wrong day", by="clerk")
    with pytest.raises(Refusal, match="has been paid out"):
        matching.send_back(receipt("W1").pk, reason="Never came", by="clerk")
    matching.match(receipt("W1").pk, participant=None, numbers=["STL1005"], by="clerk")

    invoiced.advance("2025-03-11", approves=True)
    assert sum(Decimal(row["amount"]) for row in invoiced.report("payouts")) == 300

    invoiced.load(payments("2025-03-11T20:00,,STL1002,300.00,W2"))
    invoiced.advance("2025-03-12", approves=True)
    assert paid()["STL1004"] == "-300.00"


def test_overpayment_is_refunded_through_a_batch(invoiced):
    invoiced.load(payments("2025-03-06,,STL1006,260.00,W1"))
    matching.ask_refund(receipt("W1").pk, by="clerk")
    with pytest.raises(Refusal, match="somebody else"):
        approve(by="clerk")
    assert [(payout.participant_id, payout.amount) for payout in approve().payouts.all()] == [("QGAMMA", 60)]
    with pytest.raises(Refusal, match="has been refunded"):
        matching.reverse(receipt("W1").pk, reason="wrong", by="clerk")


def test_database_keeps_the_ledger_balanced_and_unedited(invoiced):
    def unbalance():
        Posting.objects.create(entry=Entry.objects.first(), account="CASH:MARKET", amount=Decimal("0.01"))
        connection.check_constraints()

    for change, message in (
        (unbalance, "does not balance"),
        (lambda: Posting.objects.update(amount=0), "Cannot update"),
        (lambda: Posting.objects.all().delete(), "Cannot delete"),
        (lambda: Invoice.objects.filter(number="STL1002").update(paid=1001), "never_overpaid"),
    ):
        with pytest.raises(DatabaseError, match=message), transaction.atomic():
            change()


def test_ageing_counts_from_the_due_date(invoiced):
    invoiced.advance("2025-04-07")
    (row,) = invoiced.report("ageing", participant="QBETA")
    assert list(row.values()) == ["QBETA", "RECEIVABLE", "0.00", "300.00", "1000.00", "0.00", "0.00", "1300.00"]


def key_in(amount, instructions, at="2025-03-06T09:00", reference="W1"):
    return receipts.key_in(
        received_at=instant(at),
        amount=Decimal(amount),
        reference=reference,
        payer="",
        instructions=instructions,
        by="clerk",
    )


def test_wire_keyed_in_whole_and_filed_in_parts_counts_once(invoiced):
    key_in(1300, "STL1002 STL1005")
    invoiced.load(payments("2025-03-06,QBETA,STL1002,1000.00,W1", "2025-03-06,QBETA,STL1005,300.00,W1"))
    assert balances(invoiced)["CASH:MARKET"] == "1300.00"


def test_cancelled_receipt_does_not_shut_out_the_real_one(invoiced):
    matching.send_back(
        key_in(100, "STL1002", at="2052-03-06T09:00", reference="TYPO").pk, reason="Wrong year", by="clerk"
    )
    matching.send_back(key_in(100, "").pk, reason="Never came", by="clerk")
    invoiced.load(bank_statement(("195", 10000, "W1", "STL1002")))
    assert paid() == {"STL1002": "100.00"}


def test_like_credits_on_one_statement_all_count_but_only_once(invoiced):
    statement = bank_statement(
        ("195", 20000, "", "STL1002"), ("195", 20000, "", "STL1002"), ("925", 100, "", "STL1002")
    )
    invoiced.load(statement, f"{statement}\n")
    assert paid() == {"STL1002": "401.00"}


def test_whoever_keyed_in_the_money_cannot_approve_paying_it_out(invoiced):
    key_in(1000, "STL1002")
    invoiced.advance("2025-03-10T14:00")
    with pytest.raises(Refusal, match="somebody else"):
        approve(by="clerk")


def test_overpayment_that_waits_to_be_refunded_still_pays_what_falls_due(invoiced):
    invoiced.load(payments("2025-03-06,,STL1002,1500.00,W1"))
    matching.ask_refund(receipt("W1").pk, by="clerk")
    invoiced.advance("2025-03-10")
    assert (paid()["STL1005"], approve().payouts.get(participant="QBETA").amount) == ("300.00", 200)


def test_overpayment_covers_a_short_pay_of_the_same_counter_party(invoiced):
    Participant.objects.filter(id="QGAMMA").update(counter_party="CPBETA")
    invoiced.load(payments("2025-03-06,,STL1006,450.00,W1"))
    invoiced.advance("2025-03-10T14:00")
    assert paid()["STL1002"] == "650.00"  # 250 overpaid, and QGAMMA's credit of 400
