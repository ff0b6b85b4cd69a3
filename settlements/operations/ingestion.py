"""Store files that have been read."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import polars as pl
from django.db import transaction

from settlements.models import Batch, Run, Series
from settlements.operations import bulk, jobs, locks, recipients
from settlements.queries import market
from settlements.readers.files import Contents
from settlements.readers.participants import Registration
from settlements.rules.rulebooks import RULEBOOKS
from settlements.rules.terms import StatementKind

T = TypeVar("T")

_STORERS: dict[type[object], Callable[[Sequence[Any], Batch], list[str]]] = {}


def register(kind: type[T], store: Callable[[Sequence[T], Batch], list[str]]) -> None:
    """Say how one kind of record is stored. `store` returns remarks for whoever loaded the file."""
    _STORERS[kind] = store


@dataclass
class Outcome:
    file_name: str
    batch: Batch
    is_skipped: bool = False
    remarks: list[str] = field(default_factory=list)


@transaction.atomic
def ingest(
    files: Sequence[Contents], *, by: str, registers_unknown: bool = False, again: bool = False
) -> list[Outcome]:
    """Store all the files or none: participant files first, then the others in order."""
    # One at a time, so that a later batch is always the one with the higher number.
    locks.hold("ingestion")
    outcomes = []
    for contents in sorted(files, key=lambda contents: not contents.records_of(Registration)):
        if not again and (earlier := Batch.objects.filter(sha256=contents.sha256).last()):
            outcomes.append(Outcome(contents.name, earlier, is_skipped=True))
        else:
            outcomes.append(_store(contents, by, registers_unknown))
    return outcomes


def _store(contents: Contents, by: str, registers_unknown: bool) -> Outcome:
    series = contents.series
    batch = Batch.objects.create(
        file_name=contents.name,
        sha256=contents.sha256,
        layout="; ".join(contents.layouts),
        row_count=contents.row_count,
        series_count=series.height,
        operating_days=series["operating_day"].unique().sort().to_list(),
        warnings=contents.warnings,
        loaded_at=market.now(),
        loaded_by=by,
    )
    remarks = list(contents.warnings)
    for kind, store in _STORERS.items():
        if records := contents.records_of(kind):
            remarks += store(records, batch)
    quantities = series.filter(pl.col("participant") != "").drop("values")
    remarks += recipients.check_registered(quantities, registers_unknown=registers_unknown)
    first_day = market.setup().first_operating_day
    if (quantities["operating_day"] < first_day).any():
        remarks.append(f"{contents.name}: days before {first_day}, the market's first Operating Day, are not settled.")
    remarks += _too_late(contents)
    bulk.copy_in(Series, series.drop("source").with_columns(batch_id=batch.pk))
    jobs.wake(batch.operating_days)
    return Outcome(contents.name, batch, remarks=remarks)


def _too_late(contents: Contents) -> Iterator[str]:
    """Say so if a market's last scheduled statement has already posted for a day that the file gives it inputs for."""
    given = contents.series.select("operating_day", "determinant").unique()
    for kind in (StatementKind.DAM, StatementKind.RTM_TRUEUP):
        read = {name for rulebook in RULEBOOKS.values() for name in rulebook.determinants[kind.market]}
        days = given.filter(pl.col("determinant").is_in(read))["operating_day"].unique().to_list()
        if posted := sorted(
            Run.objects.filter(kind=kind, operating_day__in=days).values_list("operating_day", flat=True)
        ):
            span = f"{posted[0]}" + (f" and {len(posted) - 1} later days" if posted[1:] else "")
            yield f"{contents.name}: the {kind.label} Statement has already posted for {span}, and will not change."
