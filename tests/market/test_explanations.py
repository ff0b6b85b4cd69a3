"""Every cent explains itself, and a statement's extract reproduces it."""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

from settlements.documents import extract_csv
from settlements.models import Statement
from settlements.queries import comparisons, explanations
from tests import generated
from tests.support import Sandbox, calculate, determinants, metered, table, trade

ADJUSTMENTS = Path(__file__).parent.parent / "scenarios" / "adjustments" / "given.csv"


def random_day(day):
    rows = (
        generated.Day(day, seed=2, decimals=4).at_hubs_and_zones().with_nodes_and_prices(as_only=day.year > 2025).rows
    )
    return generated.as_file(rows)


def settled(content, **options):
    day = min(row["operating_day"] for row in table(content))
    sandbox = Sandbox.create(day, **options)
    sandbox.load(content, registers_unknown=True)
    sandbox.advance(str(date.fromordinal(date.fromisoformat(day).toordinal() + 8)))
    return sandbox


def statement(statement_id):
    return Statement.objects.get(statement_id=statement_id)


def check_extracts():
    extracts = [extract_csv.render(each).decode() for each in Statement.objects.order_by("pk")]
    for each, extract in zip(Statement.objects.order_by("pk"), extracts, strict=True):
        warnings = []
        alone = calculate(extract, is_partial=True, warn=warnings.append)
        assert alone == {(each.participant_id, line.charge_type): str(line.total) for line in each.lines.all()}
        assert {row["participant"] for row in table(extract)} == {"", each.participant_id}
        assert not [warning for warning in warnings if "total" in warning]
    return extracts


@pytest.mark.parametrize("day", [date(2025, 3, 9), date(2026, 11, 1)], ids=str)
def test_extract_alone_reproduces_each_statement_of_a_random_day(db, day):
    settled(random_day(day))
    extracts = check_extracts()
    assert len(extracts) == 6
    assert {row["value"] for each in extracts for row in table(each) if "SPARE" in row["determinant"]} == {
        "0.01",
        "-0.01",
    }


def test_extract_carries_adjustments(db):
    settled(ADJUSTMENTS.read_text())
    assert any("RTADJAMTTOT" in extract for extract in check_extracts())


def test_extract_carries_the_rulebook_the_rate_and_unusual_point_types(db):
    """By its date, the day would be settled under `nodal`, which refuses AS-only awards."""
    sandbox = Sandbox.create(rulebook="rtc")
    as_only = determinants("MCPCRU,,,,,,1,5", "DARUOAWD,QALPHA,,,,,1,3", "DARUO,QBETA,,,,,1,3", "LAFF,,,,,,,0.7")
    sandbox.load("point,type\nCOAST,LOAD_ZONE\n", metered().replace("LZ_NORTH", "COAST"), as_only)
    sandbox.advance("2025-03-10")
    assert len(check_extracts()) == 5


def test_numbers_of_each_step_give_its_value(db):
    """Python works out the displayed arithmetic, apart from the engine."""
    settled(random_day(date(2026, 7, 1)))
    checked = 0
    for each in Statement.objects.filter(participant="QALPHA"):
        for line in each.lines.all():
            found = explanations.explain(each, line.charge_type, 7)
            assert found.amount == sum(part.amount for part in found.parts)
            for part in found.parts:
                assert abs(Decimal(part.steps[0].value.rstrip("\u2026")) + part.spare_cents - part.amount) <= Decimal(
                    "0.005"
                )
                for step in (step for step in part.steps if "spread(" not in step.numbers):
                    worked_out = eval(step.numbers.replace("\u2026", ""), {"max": max, "min": min})
                    assert abs(Fraction(step.value.rstrip("\u2026")) - Fraction(worked_out)) < 1e-6, step
                    checked += 1
    assert checked > 30


def test_explanation_names_the_file_and_row_of_each_input(sandbox):
    sandbox.load(metered(), determinants("RTSPP,,LZ_NORTH,,,,2,99", "RTAML,QBETA,LZ_NORTH,,,,1,7"))
    sandbox.advance("2025-03-10")
    beta = statement("RTM-20250303-QBETA-1")

    energy = explanations.explain(beta, "RTEIAMT", 1)
    assert energy.parts[0].steps[0].numbers == "-(25 * 0 + 25 * (0 - (7 - 0)))"
    assert [(each.determinant.name, each.value, each.batch.row_count, each.row) for each in energy.inputs] == [
        ("RTSPP", 25, 5, 3),
        ("RTAML", 7, 2, 3),
    ]
    # Load pays 11 MWh at $25 and generation gets $200, so $75 goes back, 7/11 of it to QBETA.
    (share,) = explanations.explain(beta, "LARTRNAMT", 1).parts
    assert (share.steps[0].numbers, share.amount) == ("-(75 + 0 + 0 + 0) * 7 / 11", Decimal("-47.73"))
    assert {each.source for each in share.inputs if each.determinant.name != "RTAML"} == {"Market total"}


def test_comparison_names_the_inputs_that_moved_each_charge(sandbox):
    sandbox.load(
        trade(), determinants("DASPP,,HB_WEST,,,,2,10", "DAEP,QBETA,HB_WEST,,,,2,1", "DAES,QALPHA,HB_WEST,,,,2,1")
    )
    sandbox.advance("2025-03-05")
    sandbox.load(trade(megawatts=40))
    sandbox.advance("2025-03-06", approves=True)
    sandbox.load(trade(price="30", megawatts=20), determinants("DASPP,,HB_WEST,,,,9,77"))
    sandbox.advance("2025-03-07", approves=True)

    (moved,) = comparisons.compare(statement("DAM-20250303-QBETA-1"), statement("DAM-20250303-QBETA-3"))

    assert (moved.charge_type.code, moved.before, moved.after) == ("DAEPAMT", Decimal("1590.50"), 610)
    assert [(row.location, row.interval) for row in moved.intervals] == [("HB_NORTH", 1)]
    assert [(each.input.determinant.name, each.before, each.after) for each in moved.causes] == [
        ("DAEP", 50, 20),
        ("DASPP", Decimal("31.61"), 30),
    ]
