"""Work out a run from the inputs that it pins."""

from decimal import Decimal

import polars as pl

from settlements.models import Run
from settlements.queries import series
from settlements.rules import engine
from settlements.rules.charge_type import Market
from settlements.rules.points import PointType
from settlements.rules.rulebooks import RULEBOOKS


def work_out(run: Run) -> engine.Settlement:
    """Posting and `verify` both come through here, so a run is reproducible by construction."""
    rulebook, market = RULEBOOKS[run.rulebook], Market(run.market)
    inputs = series.day_inputs(
        run.operating_day,
        batch_ids=run.batch_ids,
        determinants=rulebook.determinants[market].keys(),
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
