import io

import pytest
import xlsxwriter
from django.core.management import CommandError

from tests.disputes.support import Caller, upload
from tests.payments.test_screens import words
from tests.support import table, trade

FIGURES = "Operating Day;Charge Type;Interval;Amount\n2025-03-03;DAEPAMT;1;1.264,40\n2025-03-20;DAEPAMT;1;5,00\n"


@pytest.fixture
def analyst(billed):
    return Caller("analyst@beta.example", "QBETA").client


def differences(client, content, **options):
    response = client.post("/api/v1/reconciliations/", {"participant": "QBETA", "file": upload(content), **options})
    assert response.status_code == 200, response.text
    return [
        (each["charge_type"], each["difference"], each["first_interval"], each["last_interval"])
        for each in response.json()["differences"]
    ]


def test_difference_is_one_click_from_a_prefilled_dispute(analyst):
    page = analyst.post("/reconcile/", {"participant": "QBETA", "file": upload(FIGURES)})
    assert "DAEPAMT 1,264.40 1,580.50 316.10 1 to 1" in words(page)
    assert "no statement for: DAM 2025-03-20" in words(page)

    link = page.text.split('href="/disputes/new/')[1].partition('"')[0].replace("&amp;", "&")
    notice = analyst.get(f"/disputes/new/{link}").context["form"].initial
    assert (notice["amount"], notice["end_interval"], notice["charge_type"]) == ("316.10", "1", "DAEPAMT")


def test_tolerance_and_errors_that_cancel(analyst):
    assert differences(analyst, FIGURES, tolerance="316.10") == []
    assert differences(analyst, FIGURES, tolerance="316.09") == [("DAEPAMT", "316.10", 1, 1)]
    wrong_hour = "operating_day,charge_type,interval,amount\n2025-03-03,DAEPAMT,3,1580.50\n"
    assert differences(analyst, wrong_hour) == [("DAEPAMT", "0.00", 1, 3)]


def test_workbook_and_a_statements_own_files(analyst):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["operating_day", "charge_type", "amount"])
        sheet.write_row(1, 0, ["2025-03-03", "DAEPAMT", 1580.49])
    assert differences(analyst, content.getvalue()) == [("DAEPAMT", "0.01", None, None)]
    for form in ("xml", "csv"):
        assert differences(analyst, analyst.get(f"/statements/DAM-20250303-QBETA-1/{form}/").content) == []


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("a,b\n1,2\n", "operating_day, charge_type and amount"),
        ("operating_day,charge_type,amount\n2025-03-03,DAEPAMT,lots\n", "row 2, column amount"),
        ("operating_day,charge_type,interval,amount\n2025-03-03,DAEPAMT,25,1\n", "intervals 1 to 24"),
        ("operating_day,participant,charge_type,amount\n2025-03-03,QALPHA,DAESAMT,1\n", "not of QBETA"),
        ("<Invoice/>", "not a Statement"),
    ],
)
def test_bad_file_names_its_cause(analyst, content, cause):
    assert cause in words(analyst.post("/reconcile/", {"participant": "QBETA", "file": upload(content)}))


def test_command_checks_a_statement_against_calculate(billed, analyst, tmp_path, django_assert_num_queries):
    """The statement names the QSE by another number, as ERCOT's do."""
    statement = analyst.get("/statements/DAM-20250303-QBETA-1/xml/").text.replace(">QBETA<", ">123456789<")
    (tmp_path / "statement.xml").write_text(statement)

    def reconcile(megawatts, *options):
        (tmp_path / "awards.csv").write_text(trade(megawatts=megawatts))
        (tmp_path / "own.csv").write_text(billed.command("calculate", tmp_path / "awards.csv", "--format", "csv"))
        return table(
            billed.command("reconcile", tmp_path / "own.csv", tmp_path / "statement.xml", "--format", "csv", *options)
        )

    with django_assert_num_queries(0):
        assert reconcile(50, "--participant", "QBETA") == []
        with pytest.raises(CommandError, match="differ by more than 316: 1"):
            reconcile(40, "--participant", "QBETA", "--tolerance", "316")
        with pytest.raises(CommandError, match="none is 123456789"):
            reconcile(50)
