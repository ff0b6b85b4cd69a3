"""Work out a run from the inputs that it pins."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

import polars as pl
from django.db.models import QuerySet, Sum

from settlements.models import Run, RunActivity
from settlements.queries import market, series
from settlements.rules import activity, catalog, engine, exact
from settlements.rules.charge_type import Market
from settlements.rules.errors import CannotSettle
from settlements.rules.inputs import DayInputs
from settlements.rules.points import PointType
from settlements.rules.rulebooks import RULEBOOKS
from settlements.rules.terms import StatementKind


def latest(operating_day: date, ours: Market) -> Run | None:
    return Run.objects.filter(operating_day=operating_day, market=ours).order_by("version").last()


def check_has_quantities(operating_day: date, ours: Market) -> None:
    if not series.has_any(operating_day, catalog.QUANTITIES[ours]):
        raise CannotSettle(f"No {ours} quantities have been loaded for {operating_day}.")


def draft(operating_day: date, ours: Market) -> Run:
    """The next run, pinned to what has been loaded and set by now."""
    before = latest(operating_day, ours)
    return Run(
        operating_day=operating_day,
        market=ours,
        version=before.version + 1 if before else 1,
        rulebook=market.timeline().on(operating_day).name,
        is_partial=market.setup().is_partial,
        batch_ids=series.batches_of(operating_day),
        rates={name: f"{exact.plain(value):f}" for name, value in market.rates_on(operating_day).items()},
        point_types=market.unusual_point_types(),
    )


def pinned_series(run: Run) -> pl.DataFrame:
    read = RULEBOOKS[run.rulebook].inputs[Market(run.market)]
    return series.of_day(run.operating_day, batch_ids=run.batch_ids, determinants=read.keys())


def inputs_of(run: Run, stored: pl.DataFrame) -> DayInputs:
    """Those series, with the run's own rates and point types."""
    return DayInputs.assemble(
        run.operating_day,
        stored,
        rates={name: Decimal(value) for name, value in run.rates.items()},
        point_types={name: PointType(code) for name, code in run.point_types.items()},
    )


def work_out(run: Run, instead: pl.DataFrame | None = None) -> engine.Settlement:
    """Posting and `verify` both come through here, so a run is reproducible. A trial gives other series `instead`."""
    inputs = inputs_of(run, pinned_series(run) if instead is None else instead)
    return engine.settle(inputs, RULEBOOKS[run.rulebook], Market(run.market), is_partial=run.is_partial)


def last_scheduled_kind(operating_day: date, ours: Market) -> StatementKind:
    """Of a day that has posted: its latest statement that is not a Resettlement."""
    kinds = (
        Run.objects.filter(operating_day=operating_day, market=ours).order_by("-version").values_list("kind", flat=True)
    )
    return next(kind for kind in map(StatementKind, kinds) if not kind.is_resettlement)


def previous(run: Run) -> Run | None:
    return Run.objects.filter(operating_day=run.operating_day, market=run.market, version=run.version - 1).first()


def amount_rows(settlement: engine.Settlement) -> pl.DataFrame | None:
    """Every series of amounts, with its `charge_type`, keys and `values`."""
    frames = [
        amounts.as_lists().with_columns(charge_type=pl.lit(charge_type.code))
        for charge_type, amounts in settlement.amounts.items()
    ]
    return pl.concat(frames) if frames else None


def activity_rows(settlement: engine.Settlement) -> list[tuple[str, str, Decimal]]:
    return [(who, component, mwh) for who, ours in settlement.activity.items() for component, mwh in ours.items()]


def latest_of_month(month: date) -> QuerySet[Run]:
    """The best available settlement of each day and market."""
    runs = Run.objects.filter(operating_day__year=month.year, operating_day__month=month.month)
    return runs.order_by("operating_day", "market", "-version").distinct("operating_day", "market")


def activity_of(chosen: Iterable[Run]) -> activity.Activity:
    measured: dict[str, dict[str, Decimal]] = {}
    rows = RunActivity.objects.filter(run__in=[run.pk for run in chosen]).values_list("participant", "component")
    for participant, component, mwh in rows.annotate(Sum("mwh")):
        measured.setdefault(participant, {})[component] = mwh
    return measured
