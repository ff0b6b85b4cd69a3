"""Statements, from the calendar's job to the posted record."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection, transaction

from invoices.models import Invoice
from settlements.models import Batch, IntervalAmounts, Rate, Run, Series, Statement, StatementLine
from tests.support import determinants, metered, trade


def test_statement_posts_on_its_date_and_not_before(sandbox):
    sandbox.load(trade())
    sandbox.advance("2025-03-04")
    assert sandbox.report("statements") == []

    sandbox.advance("2025-03-05T12:00")
    assert [
        (row["statement_id"], row["post_date"], row["total"], row["status"]) for row in sandbox.report("statements")
    ] == [
        ("DAM-20250303-QALPHA-1", "2025-03-05", "-1580.50", "POSTED"),
        ("DAM-20250303-QBETA-1", "2025-03-05", "1580.50", "POSTED"),
    ]


def test_each_later_statement_bills_the_difference(sandbox):
    sandbox.load(metered())
    sandbox.advance("2025-03-10")
    # The $50 of congestion goes back to load 6:4, and load pays $0.63 a MWh.
    assert sandbox.billed("RTM_INITIAL") == {"QALPHA": -200, "QBETA": Decimal("123.78"), "QGAMMA": Decimal("82.52")}

    sandbox.load(determinants("RTAML,QBETA,LZ_NORTH,,,,1,10", "RTAML,QGAMMA,LZ_NORTH,,,,1,0"))
    sandbox.advance("2025-09-02")

    assert sandbox.billed("RTM_FINAL") == {"QALPHA": 0, "QBETA": Decimal("82.52"), "QGAMMA": Decimal("-82.52")}
    assert sandbox.billed("RTM_TRUEUP") == {"QALPHA": 0, "QBETA": 0, "QGAMMA": 0}
    assert [(row["version"], row["total"]) for row in sandbox.report("statements", participant="QBETA")] == [
        ("1", "123.78"),
        ("2", "206.30"),
        ("3", "206.30"),
    ]
    assert [row["amount"] for row in sandbox.report("invoices", invoice_date="2025-09-02")] == ["0.00"] * 3
    assert "no differences" in sandbox.command("verify")


def test_run_keeps_the_inputs_rates_and_point_types_that_it_read(sandbox):
    sandbox.load(metered())
    sandbox.advance("2025-03-10")
    sandbox.load(determinants("RTSPP,,LZ_NORTH,,,,1,99"), "point,type\nALPHA_RN,HUB")
    Rate.objects.create(name="LAFF", effective_date=date(2025, 1, 1), value=9)
    assert "no differences" in sandbox.command("verify")


@pytest.mark.parametrize(
    ("model", "change"),
    [
        (Statement, {"total": 1}),
        (Statement, {"status": "POSTED"}),
        (StatementLine, {"net_amount": 1}),
        (IntervalAmounts, {"values": [1]}),
        (Series, {"values": [1]}),
        (Batch, {"file_name": "other"}),
        (Run, {"rates": {}}),
        (Invoice, {"amount": 1}),
    ],
)
def test_database_protects_what_is_posted(sandbox, model, change):
    sandbox.load(trade())
    sandbox.advance("2025-03-05")
    with pytest.raises(DatabaseError, match="pgtrigger"), transaction.atomic():
        model.objects.update(**change)
    with pytest.raises(DatabaseError, match="pgtrigger"), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {model._meta.db_table}")


@pytest.mark.parametrize(
    ("tampering", "named"),
    [
        ('UPDATE settlements_intervalamounts SET "values"[2] = 0.01', "DAEPAMT QBETA HB_NORTH: the interval amounts"),
        (
            "UPDATE settlements_statementline SET total = total + 0.01",
            "the total is 1580.51, but its inputs give 1580.50",
        ),
        ("UPDATE settlements_statement SET total = 0", "DAM-20250303-QBETA-1: its total"),
        ("UPDATE settlements_fundtotal SET net_amount = 1", "CRR_BALANCING_ACCOUNT: it bills 1.00"),
        ("""UPDATE settlements_series SET "values"[1] = 30 WHERE determinant = 'DASPP'""", "its inputs give 1500.00"),
        ("UPDATE invoices_invoice SET amount = amount * 2", "STL1002: the amount is 3161.00"),
        ("UPDATE invoices_invoice SET sequence = 1003 WHERE sequence = 1002", "with a gap"),
        ("DELETE FROM invoices_invoiceline", "no invoice bills it"),
    ],
)
def test_verify_names_what_was_tampered_with(sandbox, capsys, tampering, named):
    sandbox.load(trade())
    sandbox.advance("2025-03-05")
    with connection.cursor() as cursor:
        cursor.execute(f"SET LOCAL session_replication_role = replica; {tampering}")
    with pytest.raises(CommandError, match="differences"):
        call_command("verify")
    assert named in capsys.readouterr().out
