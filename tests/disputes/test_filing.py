"""Notices and evidence (9.14.3, 9.14.6-9.14.10)."""

import base64

import pytest
from django.core import mail

from disputes.models import Dispute
from tests.disputes.support import DAM, DAY, RTM, Caller, upload
from tests.payments.test_screens import words

XML = f"""<Dispute xmlns="http://www.ercot.com/schema/2007-06/nodal/ews">
<Info><market>DAM</market><amount>316.10</amount><type>Settlement Disputes</type><subType>Price</subType>
<chargeType>DAEPAMT</chargeType><Description><short>Price</short><long>It is too high.</long></Description></Info>
<Contact><phoneNo>555-0100</phoneNo><eMail>desk@beta.example</eMail></Contact>
<Schedule><endInterval>{DAY}T04:00:00-05:00</endInterval><operatingDay>{DAY}T00:00:00-05:00</operatingDay>
<startInterval>{DAY}T06:00:00Z</startInterval></Schedule>
<Attachment><name>a.txt</name><type>txt</type><document>{base64.b64encode(b"proof").decode()}</document></Attachment>
</Dispute>""".encode()


def test_notice_gets_a_number_and_a_confirmation(market, beta):
    filed = beta.file()
    market.advance("2025-05-21", sends_mail=True)

    assert (filed["dispute_id"], filed["status"], filed["resolution"]) == ("DSP1001", "NOT_STARTED", None)
    assert DAM.items() <= filed.items()
    told = [address for each in mail.outbox if "DSP1001" in each.subject for address in each.recipients()]
    assert sorted(told) == ["billing@beta.example", "desk@beta.example"]


def test_incomplete_notice_names_what_is_wrong_and_is_not_recorded(beta):
    for name in DAM:
        refused = beta.post(**{key: value for key, value in DAM.items() if key != name})
        assert (refused.status_code, list(refused.json())) == (400, [name])
    for wrong in (
        {"amount": "0"},
        {"amount": "NaN"},
        {"charge_type": "RTEIAMT"},
        {"operating_days": ["soon"]},
        {"operating_days": {"a": 1}},
        {"start_interval": 101},
        {"reason": "a\0b"},
        {"contact_email": "a@b.example\nBcc: c@d.example"},
        {"contact_email": '"a\x01b"@c.example'},
        {"participant": "QALPHA"},
        {"confidentiality_expired_on": "2031-01-01"},
    ):
        refused = beta.post(**DAM | wrong)
        assert (refused.status_code, list(refused.json())) == (400, list(wrong))
    assert list(beta.post(**DAM | {"start_interval": 25, "end_interval": 30}).json()) == ["start_interval"]
    assert list(beta.post(**DAM | RTM | {"dispute_type": "DAM_OMISSION", "attests": True}).json()) == ["market"]
    for body, kind in (("", "xml"), (r'{"reason": "\ud800"}', "json"), ("[" * 100_000, "json")):
        assert beta.client.post("/api/v1/disputes/", body, content_type=f"application/{kind}").status_code == 400
    assert not Dispute.objects.exists()


def test_staff_file_on_a_participants_behalf(beta, staff):
    assert list(staff.post(**DAM).json()) == ["participant"]
    staff.file(participant="QBETA")
    assert beta.see()["timeline"][0]["by"] == "staff@operator.example"


def test_ercots_xml_is_a_notice(beta, valid_xml):
    valid_xml(XML, "ErcotDisputes.xsd")
    filed = beta.client.post("/api/v1/disputes/", XML, content_type="application/xml").json()

    assert (filed["status"], filed["dispute_type"], filed["operating_days"]) == ("NOT_STARTED", "PRICE", [DAY])
    assert (filed["start_interval"], filed["end_interval"]) == (2, 4)
    assert beta.client.get(f"/api/v1/disputes/DSP1001/evidence/{filed['evidence'][0]['id']}/").getvalue() == b"proof"
    for bad, cause in (
        (XML[:90], "well formed"),
        (b'<!DOCTYPE a [<!ENTITY b "c">]><a/>', "DOCTYPE"),
        (b"<a/>", "root"),
    ):
        refused = beta.client.post("/api/v1/disputes/", bad, content_type="text/xml")
        assert (refused.status_code, cause in refused.text) == (400, True)


def test_repeated_request_files_once(beta):
    key = {"Idempotency-Key": "one"}
    first, again = (beta.post(headers=key, **DAM, evidence=upload("x")) for _ in range(2))

    assert (again.status_code, again.json(), Dispute.objects.count()) == (201, first.json(), 1)
    assert beta.post(headers=key, **DAM | {"amount": "1"}).status_code == 422


def test_evidence_is_a_download_for_its_owner_and_staff_alone(beta, staff):
    (page,) = beta.file(evidence=upload("<script>alert(1)</script>", "proof.html"))["evidence"]
    other = Caller("analyst@alpha.example", "QALPHA")
    for prefix in ("", "/api/v1"):
        address = f"{prefix}/disputes/DSP1001/evidence/{page['id']}/"
        for reader in (beta, staff):
            headers = reader.client.get(address).headers
            assert (headers["Content-Type"], headers["Content-Disposition"][:10]) == (
                "application/octet-stream",
                "attachment",
            )
        assert other.client.get(address).status_code == 404
        assert other.client.get(f"{prefix}/disputes/DSP1001/").status_code == 404
    assert other.attempt("withdraw").status_code == 404


def test_evidence_is_limited(beta):
    beta.file()
    beta.take("evidence", evidence=upload(b"x" * 10 * 2**20))
    assert "limit of 10 MiB" in beta.attempt("evidence", evidence=upload(b"x" * (10 * 2**20 + 1))).text
    assert beta.attempt("evidence", evidence=upload(b"x" * 33 * 2**20)).status_code == 413
    assert "30 evidence files" in beta.attempt("evidence", evidence=[upload("x") for _ in range(30)]).text
    assert len(beta.see()["evidence"]) == 1


def test_dispute_this_prefills_the_notice_and_shows_the_deadline(beta):
    form = beta.client.get("/disputes/new/?statement=DAM-20250519-QBETA-1&charge_type=DAEPAMT")

    assert "is Thursday, June 5, 2025 (Protocols 9.14.2(6))" in words(form)
    assert all(text in form.text for text in ('value="1580.50"', f'value="{DAY}"', 'value="DAEPAMT" selected'))
    assert "(Protocols 9.14.2(2))" in words(beta.client.get("/disputes/new/?invoice=STL1002"))
    assert beta.client.get("/disputes/new/?invoice=STL1001").status_code == 404


def test_operating_decision_must_allege_a_violation(beta):
    assert beta.file(dispute_type="OPERATIONS_DECISION")["rejection"].startswith("9.14.6(1)")
    assert beta.take("resubmit", violated_section="6.5.9")["status"] == "OPEN"


@pytest.mark.parametrize(("bought", "rejection"), [("2025-05-29", ""), ("2025-05-30", "9.14.7(8)")])
def test_replacement_oil_is_bought_within_seven_business_days(market, beta, bought, rejection):
    market.leap("2025-06-02")
    claim = RTM | {"dispute_type": "RUC_OIL", "charge_type": "RUCMWAMT"}
    facts = {"resource": "G1", "fuel_price": "21", "last_committed_day": DAY, "fuel_purchased_on": bought}

    assert set(beta.post(**DAM | claim).json()) == {*facts, "attests"}
    assert beta.file(**claim, **facts, attests=True)["rejection"][:9] == rejection


def test_split_resource_needs_the_affidavit_of_every_qse(market, beta, staff):
    """The notice names QGAMMA. QALPHA has meter data for the Resource too."""
    market.leap("2025-05-27")
    beta.file(**RTM | {"dispute_type": "SPLIT_RESOURCE"}, resource="ALPHA_G1", other_qses="QGAMMA")
    staff.take("open")
    for category in ("telemetry", "affidavit:QBETA", "affidavit:QGAMMA"):
        beta.take("evidence", evidence=upload("signed"), category=category)

    refused = staff.attempt("grant")
    assert (refused.status_code, refused.json()["detail"][-31:]) == (409, "The signed affidavit of QALPHA.")
    beta.take("evidence", evidence=upload("signed"), category="affidavit:QALPHA")
    assert staff.take("grant")["resolution"] == "GRANTED"
