"""Errors against their thresholds, and what holds statements back (9.2.5-9.2.9, 9.5.6-9.5.12)."""

import random
from datetime import date, timedelta
from decimal import Decimal

import pytest

from settlements.models import Resettlement, Suspension
from tests.disputes.support import DAY, SparseSandbox, at_no_price, load_of_beta
from tests.payments.support import billed
from tests.payments.test_screens import follow, submit, words
from tests.support import calculate, determinants, metered, trade


def bought(dollars, day=DAY):
    return billed(day, QALPHA=-Decimal(dollars), QBETA=dollars)


def scheduled(dollars):
    """In the RTM, QALPHA's generation is paid this much, and load bears it."""
    return determinants("RTSPP,,ALPHA_RN,,,,1,1", f"RTMG,QALPHA,ALPHA_RN,,ALPHA_G1,,1,{dollars}", day=DAY)


def settled(*contents, through):
    sandbox = SparseSandbox.create(DAY)
    sandbox.load(*contents)
    sandbox.advance("2025-05-21")
    sandbox.leap(through)
    return sandbox


def statuses(sandbox):
    return [row["status"] for row in sandbox.report("resettlements")]


def post_dates(sandbox, statement):
    return [row["post_date"] for row in sandbox.report("statements", statement=statement, participant="QBETA")]


def order(staff, market, ground):
    address = follow(staff.client, "/admin/settlements/resettlement/", "Order")
    return words(submit(staff.client, address, operating_day=DAY, market=market, ground=ground, reason="Directed."))


@pytest.mark.parametrize(
    ("before", "after", "status"),
    [
        ("1000", "1200", "NOT_REQUIRED"),
        ("1000", "1200.01", "PROPOSED"),
        ("20000", "19600", "NOT_REQUIRED"),
        ("20000", "19599.99", "PROPOSED"),
    ],
)
def test_dam_error_must_pass_two_percent_and_200_dollars(db, before, after, status):
    sandbox = settled(bought(before), through="2025-05-22")
    sandbox.load(bought(after))
    sandbox.advance("2025-05-23")
    assert (statuses(sandbox), post_dates(sandbox, "DAM_RESETTLEMENT")) == ([status], [])


@pytest.mark.parametrize(
    ("before", "after", "status"),
    [
        ("1000", "1400", "NOT_REQUIRED"),
        ("1000", "1400.01", "PROPOSED"),
        ("20000", "20700", "NOT_REQUIRED"),
        ("20000", "20800.01", "PROPOSED"),
    ],
)
def test_rtm_error_must_pass_four_percent_and_400_dollars(db, before, after, status):
    sandbox = settled(metered(DAY), scheduled(before), through="2025-05-28")
    sandbox.load(scheduled(after), corrects_error=True)
    sandbox.advance("2025-05-29")
    assert statuses(sandbox) == [status]


@pytest.mark.parametrize(
    ("second", "found_on", "status"),
    [
        ("2500", "2025-10-16", "NOT_REQUIRED"),
        ("2500.01", "2025-10-16", "PROPOSED"),
        ("2600", "2025-10-17", "NOT_REQUIRED"),
    ],
)
def test_small_dam_errors_add_up_over_150_days(db, second, found_on, status):
    """Each is 1.25% of its day. October 16 is the 150th day after the first."""
    sandbox = settled(bought(200_000), bought(200_000, "2025-05-20"), through=f"{found_on}T09:00")
    sandbox.load(bought(202_500), bought(200_000 + Decimal(second), "2025-05-20"))
    sandbox.advance(found_on)
    assert statuses(sandbox) == [status] * 2


@pytest.mark.parametrize(("found_on", "status"), [("2026-05-19", "PROPOSED"), ("2026-05-20", "NOT_REQUIRED")])
def test_error_must_be_found_within_a_year(db, found_on, status):
    sandbox = settled(bought(1000), through=f"{found_on}T09:00")
    sandbox.load(bought(9000))
    sandbox.advance(found_on)
    assert statuses(sandbox) == [status]


def test_prices_and_routine_meter_changes_propose_nothing_until_the_board_directs(market, staff):
    market.leap("2025-05-28T09:00")
    market.load(trade(DAY, price="131.61"), load_of_beta(600))
    market.advance("2025-05-28", approves=True)
    assert statuses(market) == []

    order(staff, "DAM", "BOARD")
    market.advance("2025-05-29")
    assert market.billed("DAM_RESETTLEMENT", DAY) == {"QALPHA": -5000, "QBETA": 5000}


def test_staff_see_the_impact_and_approve_a_proposal(market, staff):
    market.load(trade(DAY, megawatts=40))
    market.advance("2025-05-22T09:00")
    address = f"/admin/settlements/resettlement/{Resettlement.objects.get().pk}/do/approve/"
    assert "QBETA 1,580.50 -316.10" in words(staff.client.get(address))

    submit(staff.client, address, reason="An award was misread.")
    assert "issued on 2025-05-23" in market.notices("Coming")[0]
    market.advance("2025-05-23")
    assert market.billed("DAM_RESETTLEMENT", DAY)["QBETA"] == Decimal("-316.10")
    assert "An award was misread." in market.notices("Issued: DAM Resettlement")[0]


def test_only_the_board_can_resettle_within_20_days_of_a_scheduled_statement(market, staff):
    """The Final is due on July 14, and a resettlement posts the day after it is ordered."""
    market.leap("2025-06-23")
    order(staff, "RTM", "NEUTRALITY")
    market.leap("2025-06-24")
    assert "9.5.6(6)" in order(staff, "RTM", "NEUTRALITY")
    market.leap("2025-06-25")
    order(staff, "RTM", "BOARD")
    market.leap("2025-06-26")
    assert post_dates(market, "RTM_RESETTLEMENT") == ["2025-06-24", "2025-06-26"]


def counts(*rows):
    return "\n".join(["operating_day,meter_reading_entity,esi_ids,received", *(f"{DAY},{row}" for row in rows), ""])


@pytest.mark.parametrize(
    ("rows", "is_met"),
    [
        (["A,1000,990"], True),
        (["A,1000,989"], False),
        (["A,10000,10000", "B,100,90"], True),
        (["A,10000,10000", "B,100,89"], False),
        (["A,10000,10000", "B,9,0"], True),
    ],
)
def test_true_up_waits_for_the_idr_threshold_but_not_past_365_days(market, rows, is_met):
    market.load(counts(*rows))
    market.leap("2026-05-20")
    assert post_dates(market, "RTM_TRUEUP") == ["2025-11-17" if is_met else "2026-05-19"]
    assert any("IDR Meter Data Threshold" in text for text in market.notices("Delayed: RTM True-Up")) != is_met


def test_delayed_true_up_gets_a_new_date_when_the_data_comes(market):
    market.load(counts("A,1000,900"))
    market.leap("2025-11-26")
    market.load(counts("A,1000,1000"))
    market.leap("2025-12-01")
    assert "issued on 2025-12-01" in market.notices("New date")[0]
    assert post_dates(market, "RTM_TRUEUP") == ["2025-12-01"]


def test_suspended_statements_post_once_it_is_lifted(market, staff):
    address = follow(staff.client, "/admin/settlements/suspension/", "Suspend")
    submit(staff.client, address, market="RTM", first_day=DAY, reason="The Board's direction.")
    market.leap("2025-06-02T09:00")
    assert (post_dates(market, "RTM_INITIAL"), len(market.notices("Suspended"))) == ([], 1)

    submit(staff.client, f"/admin/settlements/suspension/{Suspension.objects.get().pk}/do/lift/")
    market.advance("2025-06-02")
    assert post_dates(market, "RTM_INITIAL") == ["2025-06-02"]


@pytest.mark.parametrize("seed", range(3))
def test_billed_differences_add_up_to_the_latest_total(market, staff, seed):
    """The latest total is worked out afresh, with no database, from the files alone."""
    chance, files = random.Random(seed), [trade(DAY), metered(DAY), at_no_price("HB_NORTH")]
    for offset in sorted(chance.sample(range(220), 7)):
        market.leap(f"{date(2025, 5, 28) + timedelta(offset)}T09:00")
        price, size = (Decimal(chance.randrange(low, 9999)) / 100 for low in (-999, 0))
        buyer = chance.choice(["QBETA", "QGAMMA"])
        files += [trade(DAY, price, size).replace("QBETA", buyer), load_of_beta(size)]
        market.load(*files[-2:], again=True)
        order(staff, chance.choice(["DAM", "RTM"]), "BOARD")
    for ours in ("DAM", "RTM"):
        order(staff, ours, "BOARD")
    market.leap("2026-01-15")

    latest = calculate(*files)
    for qse in ("QALPHA", "QBETA", "QGAMMA"):
        invoiced = sum(Decimal(row["amount"]) for row in market.report("invoices", participant=qse, kind="SETTLEMENT"))
        assert invoiced == sum(Decimal(amount) for (who, _), amount in latest.items() if who == qse)
