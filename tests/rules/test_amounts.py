"""The engine's amounts against those worked out apart from it."""

from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from settlements import calculation
from settlements.readers import files
from settlements.rules import catalog
from settlements.rules.charge_type import FundEntry, Market
from settlements.rules.rulebooks import Timeline
from tests import generated
from tests.by_hand import settlement as by_hand
from tests.support import read, table

SCENARIOS = sorted((Path(__file__).parent.parent / "scenarios").iterdir())


def amounts(contents, market=None):
    rows = calculation.calculate([contents], timeline=Timeline.of(None), market=market, warn=lambda text: None)
    return {(str(row.operating_day), *row[1:4]): row.amount for row in rows if row.amount}


def expected(scenario):
    rows = table((scenario / "expected.csv").read_text())
    return {
        (row["operating_day"], row["market"], row["participant"], row["charge_type"]): Decimal(row["amount"])
        for row in rows
    }


@pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda scenario: scenario.name)
def test_scenario(scenario):
    market = {"dam": Market.DAM, "rtm": Market.RTM}.get(scenario.name[:3])
    assert amounts(files.read_path(scenario / "given.csv"), market) == expected(scenario)


def test_every_charge_type_has_a_scenario():
    billed = {code for code, charge_type in catalog.CHARGE_TYPES.items() if not isinstance(charge_type, FundEntry)}
    assert billed == {key[3] for scenario in SCENARIOS for key in expected(scenario)}


@pytest.mark.parametrize("decimals", [1, 10])
@pytest.mark.parametrize("day", [date(2025, 3, 9), date(2025, 7, 1), date(2025, 11, 2), date(2026, 11, 1)], ids=str)
def test_random_day_of_23_24_or_25_hours(day, decimals):
    rows = (
        generated.Day(day, seed=1, decimals=decimals)
        .at_hubs_and_zones()
        .with_nodes_and_prices(as_only=day.year > 2025)
        .rows
    )

    ours = amounts(read(generated.as_file(rows)))

    assert ours == {(str(day), *key): amount for key, amount in by_hand.settle(rows, day).items()}
    assert sum(amount for (_, market, _, code), amount in ours.items() if market == "RTM" and code != "ESACAMT") == 0
