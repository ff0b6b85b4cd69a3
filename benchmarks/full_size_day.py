"""Generate a full-size Operating Day: about 3 million values in 60,000 series, the same on every run."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path

import polars as pl

from settlements.rules import catalog, exact
from settlements.rules.charges import ancillary
from settlements.rules.tables import KEYS

DAY = date(2026, 1, 14)
QSES, CRR_ACCOUNT_HOLDERS, POINTS, RESOURCES = 1000, 500, 1100, 2000

_ZONES = [f"LZ_{number}" for number in range(8)]
_HUBS = [f"HB_{number}" for number in range(7)]
_TIES = [f"DC_{number}" for number in range(4)]
_NODES = [f"NODE_{number}" for number in range(POINTS - len(_ZONES + _HUBS + _TIES))]
_POINTS = _ZONES + _HUBS + _TIES + _NODES


@dataclass(frozen=True)
class _Family:
    determinant: str
    keys: list[dict[str, str]]
    highest: int
    decimals: int
    lowest: int = 0


def write(folder: Path) -> tuple[Path, Path]:
    """The participant file and the determinant file."""
    participants, determinants = folder / "participants.csv", folder / "determinants.csv"
    qses = [f"Q{number:04}" for number in range(QSES)]
    ids = qses + [f"X{number:04}" for number in range(CRR_ACCOUNT_HOLDERS)]
    pl.DataFrame({"participant": ids}).with_columns(
        name="Example Participant " + pl.col("participant"),
        type=pl.when(pl.col("participant").is_in(qses)).then(pl.lit("QSE")).otherwise(pl.lit("CRRAH")),
        email=pl.col("participant") + "@participants.example",
    ).write_csv(participants)
    with determinants.open("wb") as file:
        for seed, family in enumerate(_families(qses)):
            _values(family, seed).write_csv(file, include_header=not seed)
    return participants, determinants


def _families(qses: list[str]) -> Iterator[_Family]:
    chance = random.Random(9)

    def at(points: list[str], each: int) -> list[dict[str, str]]:
        return [{"participant": qse, "point": point} for qse in qses for point in chance.sample(points, each)]

    def paths(each: int) -> list[dict[str, str]]:
        return [keys | {"sink": chance.choice(_ZONES + _HUBS)} for keys in at(_NODES, each)]

    resources = [
        {"participant": chance.choice(qses), "point": chance.choice(_NODES), "resource": f"UNIT_{number}"}
        for number in range(RESOURCES)
    ]
    for price, points in (("DASPP", _POINTS), ("RTSPP", _POINTS), ("RTSPPEW", _ZONES)):
        yield _Family(price, [{"point": point} for point in points], 120, 2, lowest=-10)
    yield _Family("RTMG", resources, 60, 6)
    yield _Family("DAESR", resources, 200, 1)
    yield _Family("RTAML", at(_ZONES, 4), 30, 6)
    yield _Family("DAEP", at(_ZONES + _HUBS, 5), 100, 1)
    yield _Family("DAOFFERAWD", at(_HUBS, 2), 40, 1)
    yield _Family("RTQQEP", at(_ZONES + _HUBS, 7), 50, 1)
    yield _Family("RTQQES", at(_ZONES + _HUBS, 7), 50, 1)
    yield _Family("RTDCIMP", at(_TIES, 1)[:40], 100, 1)
    yield _Family("SSQ", paths(1), 40, 1)
    yield _Family("RTOBL", paths(15), 50, 1)
    yield _Family("RTOBLLO", paths(2), 50, 1)
    everyone = [{"participant": qse} for qse in qses]
    for service in ancillary.SERVICES:
        yield _Family(service.price.name, [{}], 30, 2)
        yield _Family(service.resource_award.name, chance.sample(resources, 800), 20, 1)
        yield _Family(service.as_only_award.name, chance.sample(everyone, 100), 10, 1)
        yield _Family(service.obligation.name, everyone, 20, 4)
        yield _Family(service.self_arranged.name, chance.sample(everyone, 200), 5, 1)


def _values(family: _Family, seed: int) -> pl.DataFrame:
    count, units = catalog.DETERMINANTS[family.determinant].grain.count(DAY), 10**family.decimals
    keys = pl.DataFrame(family.keys, schema=dict.fromkeys(KEYS, pl.String))
    rows = keys.join(pl.DataFrame({"interval": range(1, count + 1)}), how="cross", maintain_order="left_right")
    drawn = (pl.int_range(rows.height, eager=True).hash(seed) % ((family.highest - family.lowest) * units)).cast(
        pl.Int64
    )
    value = exact.multiply((drawn + family.lowest * units).cast(pl.Decimal(38, 0)), exact.constant(Decimal(1) / units))
    return rows.with_columns(operating_day=DAY, determinant=pl.lit(family.determinant), value=value)
