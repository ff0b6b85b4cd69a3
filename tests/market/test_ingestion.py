import pytest

from settlements.models import Batch, Participant, Series, SettlementPoint
from settlements.readers.errors import FileRefused
from tests.support import determinants, trade

STRANGER = determinants("DASPP,,HB_WEST,,,,1,5", "DAES,QNEW,HB_WEST,,,,1,1")


def test_refusal_stores_nothing_of_any_file(sandbox):
    with pytest.raises(FileRefused, match=r"input\.csv, row 3, column participant: QNEW is not registered"):
        sandbox.load(trade(), STRANGER)
    assert (Batch.objects.count(), Series.objects.count()) == (1, 0)


def test_participant_file_is_stored_first_wherever_it_is_listed(sandbox):
    sandbox.load(STRANGER, "participant,name\nQNEW,New Example")
    assert Participant.objects.get(id="QNEW").counter_party_id == "QNEW"


def test_file_already_loaded_does_not_undo_a_correction_unless_asked_to(sandbox):
    sandbox.load(trade(), trade(price=10), trade("2025-03-04"), trade("2025-03-04", price=10))
    assert sandbox.load(trade())[0].is_skipped
    sandbox.load(trade("2025-03-04"), again=True)
    sandbox.advance("2025-03-06")
    assert [row["total"] for row in sandbox.report("statements", participant="QBETA")] == ["500.00", "1580.50"]


@pytest.mark.parametrize(("day", "cause"), [("2025-03-03", "before 2025-03-04"), ("2025-03-06", "after 2025-03-05")])
def test_quantity_outside_a_registration_is_refused(sandbox, day, cause):
    sandbox.load("participant,name,registered_date,terminated_date\nQBETA,Beta,2025-03-04,2025-03-05")
    sandbox.load(trade("2025-03-04"), trade("2025-03-05"))
    with pytest.raises(FileRefused, match=f"row 4, column operating_day: {day} is {cause}"):
        sandbox.load(trade(day))


def test_participant_file_changes_only_what_it_gives(sandbox):
    sandbox.load(
        "participant,name,email,counter_party_name\nQALPHA,Alpha Renamed,a@alpha.example; b@alpha.example,Alpha Group"
    )
    alpha = Participant.objects.get(id="QALPHA")
    assert (alpha.name, alpha.account_number, alpha.counter_party.name) == ("Alpha Renamed", "11110001", "Alpha Group")
    assert [contact.email for contact in alpha.contacts.filter(receives_mail=True)] == [
        "a@alpha.example",
        "b@alpha.example",
    ]


def test_points_file_outranks_a_price_file(sandbox):
    header = "DeliveryDate,DeliveryHour,DeliveryInterval,SettlementPointName,SettlementPointType,SettlementPointPrice\n"
    sandbox.load(
        "point,type,zone\nCOASTAL,LOAD_ZONE,south", header + "03/03/2025,1,1,COASTAL,RN,5\n03/03/2025,1,1,AVG,AH,5"
    )
    assert list(SettlementPoint.objects.values_list()) == [("AVG", "HUB", ""), ("COASTAL", "LOAD_ZONE", "SOUTH")]


def test_data_for_a_posted_dam_is_stored_with_a_warning(sandbox):
    sandbox.load(trade(), trade("2025-03-04", megawatts=0))
    sandbox.advance("2025-03-06")
    late, in_time = sandbox.load(trade(megawatts=80), trade("2025-03-04"))
    assert "the DAM has already posted for 1 of its days" in late.remarks[0]
    assert in_time.remarks == []


def test_identifier_in_another_case_is_not_a_new_participant(sandbox):
    for content in (determinants("DAES,qalpha,HB_A,,,,1,1"), "participant,name\nqalpha,Alpha"):
        with pytest.raises(FileRefused, match="qalpha differs only in case from QALPHA"):
            sandbox.load(content, registers_unknown=True)
