from settlements.models import Batch, Contact, Run
from settlements.operations import outbox
from tests.disputes.support import Caller, upload
from tests.payments.support import payments
from tests.payments.test_screens import words
from tests.support import determinants, trade


def preview(client, content):
    return client.post("/admin/upload/", {"file": upload(content, "day.csv")}).url


def test_today_names_what_is_held_waiting_and_undelivered(billed, staff, client, settings):
    billed.load(
        "participant,name\nQDELTA,Delta Example\n",
        determinants("DASPP,,HB_A,,,,1,1", "DAES,QDELTA,HB_A,,,,1,1", day="2025-03-07"),
    )
    billed.load(payments("2025-03-07,QBETA,STL1002,650.00,W1"))
    billed.advance("2025-03-11")
    Contact.objects.filter(participant="QDELTA").delete()
    outbox.due().exclude(participant="QDELTA").update(next_attempt_at=None)
    outbox.deliver()
    client.force_login(staff)
    today = words(client.get("/admin/"))

    assert "RTSPP is missing at HB_NORTH" in today
    assert "Payout batch to approve : 1" in today
    assert "QDELTA has no contact who receives mail" in today
    assert "DAM Statement for 2025-03-07 2025-03-11 10:00 Posted 1 statements." in today


def test_upload_is_previewed_before_anything_is_stored(billed):
    client, batches = Caller("s@operator.example", role="settlements").client, Batch.objects.count()
    address = preview(client, trade(megawatts=40) + "2025-03-03,DAEP,QNEW,HB_NORTH,,,,1,5\n")
    assert "It would be refused" in words(client.get(address))

    shown = words(client.post(address, {"name": "day.csv", "registers_unknown": "on"}))
    assert "2025-03-03 DAEP 1 1 0 Already posted 2025-03-03 DAES 0 1 0 Already posted 2025-03-03 DASPP 0 0 1" in shown
    assert Batch.objects.count() == batches
    client.post(address, {"name": "day.csv", "registers_unknown": "on", "store": ""})
    assert Batch.objects.values_list("file_name", "loaded_by").latest("pk") == ("day.csv", "s@operator.example")
    assert "no longer here" in words(client.get(address))


def test_money_is_treasurys_to_upload(billed):
    wire = payments("2025-03-07,QBETA,STL1002,650.00,W1")
    settlements, treasury, auditor = (
        Caller(f"{role}@operator.example", role=role).client for role in ("settlements", "treasury", "auditor")
    )
    assert "Only treasury" in words(settlements.get(preview(settlements, wire)))
    assert "Only settlements" in words(treasury.get(preview(treasury, trade(megawatts=1))))
    assert "Store it" in words(treasury.get(preview(treasury, wire)))
    assert auditor.get("/admin/upload/").status_code == 403


def test_trial_run_shows_what_would_be_billed_and_posts_nothing(billed, staff, client):
    client.force_login(staff)
    billed.load(trade(megawatts=40))
    runs = Run.objects.count()

    assert "QBETA 1,264.40 -316.10" in words(client.get("/admin/trial/?operating_day=2025-03-03&market=DAM"))
    assert "RTSPP is missing" in words(client.get("/admin/trial/?operating_day=2025-03-03&market=RTM"))
    assert Run.objects.count() == runs


def test_sandbox_clock_only_goes_forward(staff, client):
    client.force_login(staff)
    assert "only moves forward" in words(client.post("/admin/clock/", {"day": "2025-03-01"}))
    assert "31 days at most" in words(client.post("/admin/clock/", {"day": "2025-06-01"}))
    assert "The clock is at 2025-03-11 09:30" in words(
        client.post("/admin/clock/", {"day": "2025-03-11", "time": "09:30"}, follow=True)
    )
