"""The transitions and timers of 9.14.4."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import DatabaseError, connection, transaction

from disputes.forms.steps import STEPS, Side
from disputes.models import Dispute
from settlements.models import Mail
from tests.disputes.support import DAY, RTM, Caller
from tests.payments.test_screens import follow, submit, words
from tests.support import determinants, table

EXCEPTIONS = "GRANTED_WITH_EXCEPTIONS"


@pytest.fixture
def partly_granted(opened, staff):
    staff.take("attach_adjustment", amount="-100.00")
    staff.take("grant_with_exceptions", reason="Only the first hour.")


@pytest.mark.parametrize(("when", "status"), [("2025-06-02T23:59", 200), ("2025-06-03T00:00", 409)])
def test_data_is_requested_within_seven_business_days(market, opened, staff, when, status):
    market.leap(when)
    assert staff.attempt("request_data", text="The awards.").status_code == status


@pytest.mark.parametrize(
    ("when", "status", "resolution"), [("2025-05-29T23:59", 200, None), ("2025-05-30T00:00", 409, "DENIED")]
)
def test_data_is_sent_within_five_business_days_or_the_dispute_is_denied(
    market, opened, beta, staff, when, status, resolution
):
    staff.take("request_data", text="The awards.")
    market.leap(when)
    assert beta.attempt("send_data", text="Attached.").status_code == status
    market.leap("2025-06-02")
    assert beta.standing() == ("OPEN", resolution)


def test_agreed_date_is_eight_business_days_before_the_true_up_at_the_latest(market, opened, beta, staff):
    staff.take("request_data", text="The awards.")
    assert staff.attempt("agree_data_date", due_date="2025-11-06").status_code == 400
    staff.take("agree_data_date", due_date="2025-11-05")
    market.leap("2025-11-05T23:59")
    assert beta.standing() == ("OPEN", None)
    market.leap("2025-11-06T00:00")
    assert beta.standing() == ("OPEN", "DENIED")


@pytest.mark.parametrize(
    ("when", "answer", "status"), [("2025-07-05T23:59", 200, "ADR"), ("2025-07-06T00:00", 409, "CLOSED")]
)
def test_denial_closes_after_45_days_without_adr(market, opened, beta, staff, when, answer, status):
    assert staff.attempt("deny").status_code == 400
    staff.take("deny", reason="The award was 50 MW.")
    market.leap(when)
    assert beta.attempt("request_adr", reason="We disagree.").status_code == answer
    market.leap("2025-07-07")
    assert beta.standing() == (status, "DENIED")


@pytest.mark.parametrize(
    ("when", "answer", "status"), [("2025-06-05T23:59", 200, "OPEN"), ("2025-06-06T00:00", 409, "CLOSED")]
)
def test_exceptions_are_rejected_within_ten_business_days_or_deemed_accepted(
    market, partly_granted, beta, when, answer, status
):
    market.leap(when)
    assert beta.attempt("reject_exceptions", reason="All of it.").status_code == answer
    market.leap("2025-06-09")
    assert beta.standing() == (status, EXCEPTIONS)
    assert market.billed("DAM_RESETTLEMENT", DAY)["QBETA"] == -100


def test_accepted_exceptions_are_billed_at_once_and_close_after_the_ten_days(market, partly_granted, beta):
    assert "changes your net amount by -100.00" in beta.see()["timeline"][-1]["text"]
    beta.take("accept_exceptions")
    market.leap("2025-06-05T23:59")
    assert (beta.see()["statements"], beta.standing()) == (["DAM-20250519-QBETA-2"], ("OPEN", EXCEPTIONS))
    market.leap("2025-06-06T00:00")
    assert beta.standing() == ("CLOSED", EXCEPTIONS)


def test_reinvestigation_may_grant_the_rest(market, partly_granted, beta, staff):
    beta.take("reject_exceptions", reason="All of it.")
    market.advance("2025-05-22")
    staff.take("attach_adjustment", amount="-216.10")
    staff.take("grant")
    market.advance("2025-05-23")

    billed = market.report("statements", participant="QBETA", statement="DAM_RESETTLEMENT")
    assert [row["net_amount"] for row in billed] == ["-100.00", "-216.10"]
    assert (beta.see()["awarded"], beta.standing()) == ("-316.10", ("CLOSED", "GRANTED"))


def test_after_a_reinvestigation_the_choice_is_acceptance_or_adr(partly_granted, beta, staff):
    assert beta.attempt("request_adr", reason="No.").status_code == 409
    beta.take("reject_exceptions", reason="All of it.")
    staff.take("grant_with_exceptions", reason="Still only the first hour.")

    assert beta.attempt("reject_exceptions", reason="Again.").status_code == 409
    assert beta.take("request_adr", reason="No.")["status"] == "ADR"
    assert staff.take("end_adr", reason="Settled.")["status"] == "CLOSED"


def test_staff_reject_an_incomplete_notice(beta, staff):
    beta.file()
    assert staff.take("reject", paragraph="9.14.3(2)", reason="No reasons.")["rejection"] == "9.14.3(2): No reasons."
    assert beta.take("resubmit", reason="Now with reasons.")["status"] == "OPEN"


@pytest.mark.parametrize("ending", ["WITHDRAWN", "CLOSED"])
def test_ended_dispute_cannot_change(market, opened, beta, staff, ending):
    staff.take("withdraw" if ending == "WITHDRAWN" else "grant")
    market.advance("2025-05-22")
    before = staff.see()

    assert before["status"] == ending
    assert not any(step.applies(Dispute.objects.get()) for step in STEPS.values())
    for step in ("open", "grant", "deny", "withdraw", "note", "message", "resubmit"):
        assert staff.attempt(step, reason="x", text="x").json() == {
            "detail": f"That cannot be done now: DSP1001 is {Dispute.objects.get().standing}."
        }
    with pytest.raises(DatabaseError), transaction.atomic():
        Dispute.objects.update(amount=1)
    assert staff.see() == before


@pytest.mark.django_db(transaction=True)
def test_of_two_racing_transitions_one_wins(opened, beta, staff):
    start = threading.Barrier(2)

    def race(caller, step):
        start.wait()
        try:
            return caller.attempt(step)
        finally:
            connection.close()

    with ThreadPoolExecutor() as pool:
        withdrawn, granted = pool.map(race, (beta, staff), ("withdraw", "grant"))

    assert (withdrawn.status_code, granted.status_code, beta.standing()) in [
        (200, 409, ("WITHDRAWN", None)),
        (409, 200, ("OPEN", "GRANTED")),
    ]


def test_only_deciding_staff_take_staffs_steps(opened, beta):
    auditor = Caller("audit@operator.example", role="auditor")
    for step in (step for step in STEPS.values() if step.side is Side.STAFF):
        assert (beta.attempt(step.name).status_code, auditor.attempt(step.name).status_code) == (403, 403)
        assert beta.client.post(f"/disputes/DSP1001/{step.name}/").status_code == 404
    assert auditor.attempt("withdraw").status_code == 403


def test_internal_notes_never_reach_a_participant(market, opened, beta, staff):
    staff.take("note", text="A SECRET doubt.")
    staff.take("message", text="<b>Plain</b> news.")
    market.advance("2025-05-21")
    pages = ("/disputes/DSP1001/", "/disputes/", "/disputes/reports/", "/disputes/extract.xml")
    routes = ("/api/v1/disputes/", "/api/v1/disputes/DSP1001/")
    seen = [beta.client.get(address).text for address in (*pages, *routes)]

    assert "&lt;b&gt;Plain" in seen[0]
    assert "SECRET" not in " ".join([*seen, *Mail.objects.values_list("body", flat=True)])
    assert "A SECRET doubt." in words(staff.client.get(f"/admin/disputes/dispute/{Dispute.objects.get().pk}/change/"))


def test_queue_is_by_deadline_and_can_be_ones_own(market, opened, beta, staff):
    beta.file()
    queue = words(staff.client.get("/admin/disputes/dispute/"))
    assert queue.index("DSP1002") < queue.index("DSP1001")
    assert "DSP1002" not in words(staff.client.get("/admin/disputes/dispute/?queue=mine"))

    address = follow(staff.client, f"/admin/disputes/dispute/{Dispute.objects.latest('pk').pk}/change/", "Assign")
    submit(staff.client, address, assignee="staff@operator.example")
    assert "DSP1002" in words(staff.client.get("/admin/disputes/dispute/?queue=mine"))


def test_daily_reports_and_extract(market, opened, beta, staff, valid_xml):
    staff.file(participant="QALPHA", **RTM)
    staff.take("withdraw")

    def report(which):
        return table(beta.client.get(f"/disputes/reports/?csv={which}").text)

    market.leap("2025-06-20")
    assert [row["dispute_id"] for row in report("market")] == ["DSP1001", "DSP1002"]
    assert not {"QALPHA", "QBETA"} & {value for row in report("market") for value in row.values()}
    market.leap("2025-06-23")
    assert report("market") == []
    assert [(row["dispute_id"], row["status"]) for row in report("own")] == [("DSP1001", "WITHDRAWN")]
    extract = valid_xml(beta.client.get("/api/v1/disputes/extract/").content, "edw_mp_disputes.xsd")
    assert [each.text for each in extract.iter("{*}DISPUTE_NUMBER")] == ["DSP1001"]


def test_answer_does_not_depend_on_another_participants_data(market, partly_granted, beta):
    market.load(determinants("DAES,QGAMMA,UNPRICED_RN,,,,7,5", day=DAY))
    assert "UNPRICED_RN" not in str(beta.take("reject_exceptions", reason="All of it."))
    assert beta.take("withdraw")["awarded"] == "-100.00"
