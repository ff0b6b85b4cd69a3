"""Where a grant's money lands (9.5.6(4)-(5), 9.14.4(5), 20.9.1)."""

from decimal import Decimal

import pytest

from disputes.models import Dispute
from tests.disputes.support import DAY, RTM, load_of_beta, upload
from tests.payments.test_screens import follow, words
from tests.support import determinants, pdf_text, trade


def price(dollars):
    return upload(determinants(f"DASPP,,HB_NORTH,,,,1,{dollars}", day=DAY))


def separate(market):
    rows = (row for row in market.report("invoices") if row["kind"] != "SETTLEMENT")
    return [(row["kind"], row["invoice_date"], row["participant"], row["amount"]) for row in rows]


def test_dam_grant_is_previewed_and_then_resettled(market, opened, beta, staff):
    """Ten MW less at $31.61 is $316.10."""
    staff.take("attach_corrections", corrections=upload(trade(DAY, megawatts=40), "awards.csv"))
    workbench = f"/admin/disputes/dispute/{Dispute.objects.get().pk}/change/"
    preview = words(staff.client.get(follow(staff.client, workbench, "Grant")))
    assert "QALPHA 316.10" in preview
    assert "QBETA -316.10" in preview

    assert "DAM Resettlement Statement of 2025-05-22" in staff.take("grant")["timeline"][-1]["text"]
    assert (beta.standing(), beta.attempt("withdraw").status_code) == (("OPEN", "GRANTED"), 409)
    market.advance("2025-05-22")

    assert market.billed("DAM_RESETTLEMENT", DAY) == {"QALPHA": Decimal("316.10"), "QBETA": Decimal("-316.10")}
    assert (beta.standing(), beta.see()["statements"]) == (("CLOSED", "GRANTED"), ["DAM-20250519-QBETA-2"])
    (notice,) = market.notices("Issued: DAM Resettlement")
    assert "DAEPAMT: -316.10 in all" in notice
    assert "DAESAMT: 316.10 in all" in notice


def test_remedies_of_a_denied_dispute_have_no_effect(market, beta, staff):
    market.leap("2025-05-27")
    beta.file(**RTM)
    staff.take("open")
    assert "not in dispute" in staff.attempt("attach_corrections", corrections=upload(trade("2025-05-20"))).text
    staff.take("attach_corrections", corrections=upload(load_of_beta(4)))
    staff.take("deny", reason="The meter was right.")
    market.leap("2025-07-14")

    assert set(market.billed("RTM_FINAL", DAY).values()) == {0}


@pytest.mark.parametrize(
    ("filed", "granted", "carrier", "post_date"),
    [
        ("2025-05-27", "2025-05-28", "RTM_FINAL", "2025-07-14"),
        # The 15th Business Day after the Initial is June 17.
        ("2025-06-17", "2025-07-15", "RTM_RESETTLEMENT", "2025-07-16"),
        ("2025-06-18", "2025-07-15", "RTM_TRUEUP", "2025-11-17"),
        # October 28 is the last day that is 20 days before the True-Up.
        ("2025-06-17", "2025-10-27", "RTM_RESETTLEMENT", "2025-10-28"),
        ("2025-06-17", "2025-10-28", "RTM_TRUEUP", "2025-11-17"),
        ("2025-06-18", "2025-11-18", "RTM_RESETTLEMENT", "2025-11-19"),
    ],
)
def test_rtm_grant_lands_on_the_statement_that_the_rule_names(market, beta, staff, filed, granted, carrier, post_date):
    market.leap(filed)
    beta.file(**RTM)
    market.leap(granted)
    staff.take("open")
    staff.take("attach_adjustment", amount="-50.00")
    staff.take("grant")
    market.leap("2025-11-19")

    (statement_id,) = beta.see()["statements"]
    (row,) = market.report("statements", statement_id=statement_id)
    # Load funds it, and QBETA is 60% of load.
    assert (row["statement"], row["post_date"], row["net_amount"]) == (carrier, post_date, "-20.00")
    assert market.billed(carrier, DAY)["QGAMMA"] == 20
    assert beta.standing() == ("CLOSED", "GRANTED")


def test_miscellaneous_invoice_takes_the_place_of_a_resettlement(market, opened, beta, staff, valid_xml):
    """The price was $6.322 too high on 50 MW."""
    staff.take("attach_corrections", corrections=upload(trade(DAY, megawatts=40)))
    assert "True-Up Statement of 2025-05-19 is still to come" in staff.attempt("grant", bills_separately=True).text
    staff.take("drop_remedies")
    staff.take("attach_corrections", corrections=price("25.288"))
    staff.take("grant", bills_separately=True)
    market.advance("2025-05-22")
    beta.file()
    staff.take("open", "DSP1002")
    staff.take("attach_corrections", "DSP1002", corrections=price("25.288"))
    assert "billed separately, for DSP1001" in staff.attempt("grant", "DSP1002").text

    assert separate(market) == [("MISC", "2025-05-22", "QALPHA", "316.10"), ("MISC", "2025-05-22", "QBETA", "-316.10")]
    assert (market.billed("DAM_RESETTLEMENT", DAY), beta.standing()) == ({}, ("CLOSED", "GRANTED"))
    for row in market.report("invoices", kind="MISC"):
        valid_xml(staff.client.get(f"/api/v1/invoices/{row['invoice']}/xml/").content, "Misc_Invoice.xsd")
        assert "dispute DSP1001" in pdf_text(staff.client.get(f"/api/v1/invoices/{row['invoice']}/pdf/").getvalue())


def test_grant_on_an_invoice_is_borne_by_load(market, beta, staff):
    market.advance("2025-05-27")
    (invoice,) = market.report("invoices", participant="QALPHA", invoice_date="2025-05-27")
    staff.file(participant="QALPHA", market="INVOICE", invoice=invoice["invoice"])
    staff.take("open")
    staff.take("attach_adjustment", amount="-10.01")
    staff.take("grant")
    market.advance("2025-05-28")

    assert [row[2:] for row in separate(market)] == [("QALPHA", "-10.01"), ("QBETA", "6.01"), ("QGAMMA", "4.00")]


def test_adr_invoices_move_five_million_at_a_time_14_days_apart(market, opened, beta, staff):
    """$240,000 more on 50 MW is $12 million."""
    staff.take("deny", reason="No.")
    beta.take("request_adr", reason="Yes.")
    staff.take("attach_corrections", corrections=price("-239968.39"))
    staff.take("end_adr", reason="The arbitrator's award.", is_awarded=True, bills_separately=True)
    market.leap("2025-06-30")

    assert [row[1::2] for row in separate(market) if row[::2] == ("ADR", "QBETA")] == [
        ("2025-05-22", "-5000000.00"),
        ("2025-06-05", "-5000000.00"),
        ("2025-06-19", "-2000000.00"),
    ]
    assert beta.standing() == ("CLOSED", "GRANTED")


def test_resettlement_for_an_adr_award_cannot_be_disputed(market, opened, beta, staff):
    staff.take("deny", reason="No.")
    beta.take("request_adr", reason="Yes.")
    staff.take("attach_adjustment", amount="-100")
    staff.take("end_adr", reason="The arbitrator's award.", is_awarded=True)
    market.advance("2025-05-22")

    assert market.billed("DAM_RESETTLEMENT", DAY)["QBETA"] == -100
    assert beta.file()["rejection"].startswith("9.14.1(1)")


def test_adr_award_before_the_final_leaves_the_day_open_to_others(market, beta, staff):
    market.leap("2025-05-27")
    beta.file(**RTM)
    staff.take("open")
    staff.take("deny", reason="No.")
    beta.take("request_adr", reason="Yes.")
    staff.take("attach_adjustment", amount="-50")
    staff.take("end_adr", reason="The arbitrator's award.", is_awarded=True)
    market.advance("2025-05-28")

    assert market.billed("RTM_RESETTLEMENT", DAY)["QBETA"] == -20
    assert staff.file(participant="QALPHA", **RTM)["status"] == "NOT_STARTED"


def test_corrected_award_counts_in_both_markets(market, opened, staff):
    """QBETA pays $316.10 less in the DAM, but has 10 MW less to sell back at $30."""
    market.load(determinants(*(f"RTSPP,,HB_NORTH,,,,{each},30" for each in range(1, 5)), day=DAY))
    market.leap("2025-05-27")
    staff.take("attach_corrections", corrections=upload(trade(DAY, megawatts=40)))
    assert staff.take("grant")["awarded"] == "-16.10"


def test_rejection_drops_the_remedies(market, opened, beta, staff):
    staff.take("attach_adjustment", amount="-500")
    staff.take("reject", paragraph="9.14.3(2)", reason="The wrong day.")
    beta.take("resubmit")
    staff.take("grant")
    market.advance("2025-05-22")
    assert market.billed("DAM_RESETTLEMENT", DAY)["QBETA"] == 0


def test_one_change_is_recovered_once(market, beta, staff):
    """A resettlement adds $316.10 in the first hour."""
    market.load(trade(DAY, megawatts=60))
    market.advance("2025-05-22", approves=True)
    assert "in those intervals" in beta.file(start_interval=5, end_interval=6)["rejection"]

    def attempt(amount):
        number = beta.file()["dispute_id"]
        staff.take("open", number)
        staff.take("attach_adjustment", number, amount=amount)
        return staff.attempt("grant_with_exceptions", number, reason="The change.")

    assert attempt("-300").status_code == 200
    assert "only the change of 16.10" in attempt("-16.11").text


def test_remedy_that_awaits_the_final_is_not_an_error(market, beta, staff):
    market.leap("2025-05-27")
    beta.file(**RTM)
    staff.take("open")
    staff.take("attach_adjustment", amount="-5000")
    staff.take("grant")
    market.load(load_of_beta("6.01"), corrects_error=True)
    market.advance("2025-05-28")
    assert [row["status"] for row in market.report("resettlements")] == ["NOT_REQUIRED"]
