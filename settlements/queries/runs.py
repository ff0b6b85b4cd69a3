"""Work out a run from the inputs that it pins."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

import polars as pl
from django.db.models import QuerySet, Sum

from settlements.models import Run, RunActivity
from settlements.queries import series
from settlements.rules import activity, engine
from settlements.rules.charge_type import Market
from settlements.rules.points import PointType
from settlements.rules.rulebooks import RULEBOOKS


def work_out(run: Run) -> engine.Settlement:
    """Posting and `verify` both come through here, so a run is reproducible by construction."""
    rulebook, market = RULEBOOKS[run.rulebook], Market(run.market)
    inputs = series.day_inputs(
        run.operating_day,
        batch_ids=run.batch_ids,
        determinants=rulebook.determinants[market].keys() | activity.determinants(market).keys(),
        rates={name: Decimal(value) for name, value in run.rates.items()},
        point_types={name: PointType(code) for name, code in run.point_types.items()},
    )
    return engine.settle(inputs, rulebook, market, is_partial=run.is_partial)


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
