"""ERCOT's 60-day DAM disclosure: the award files that name a QSE."""

from collections.abc import Iterator, Sequence
from functools import partial

import polars as pl

from settlements.readers import ercot_hours
from settlements.readers.ercot_hours import FLAGS, HOURLY
from settlements.readers.ercot_prices import POINT, POINTS, PRICE, SERVICE, SERVICES, parse_service
from settlements.readers.layout import Layout, Reader
from settlements.readers.series import Values
from settlements.readers.sheet import Sheet
from settlements.rules import exact
from settlements.rules.charges import ancillary

QSE, RESOURCE, SOURCE, SINK = "QSE", "Resource Name", "Settlement Point Source", "Settlement Point Sink"
AWARD, NODE_PRICE = "Awarded Quantity", "Energy Settlement Point Price"
_NAMED = (*HOURLY, "QSE|QSE Name")
_UNREAD = r"dme|qsesubmittedcurve.*|startup.*|mingencost|hsl|lsl|resourcestatus|ptpbidprice|quantity\daward"

# For each service: the prefix of its price column, and the kinds of it that are awarded and self-arranged.
_KINDS = {
    ancillary.REGULATION_UP: ("RegUp", ["RegUp"]),
    ancillary.REGULATION_DOWN: ("RegDown", ["RegDown"]),
    ancillary.RESPONSIVE_RESERVE: ("RRS", ["RRS", "RRSPFR", "RRSFFR", "RRSUFR"]),
    ancillary.NON_SPIN: ("NonSpin", ["NonSpin", "NSPNM"]),
    ancillary.CONTINGENCY_RESERVE: ("ECRS", ["ECRS", "ECRSSD", "ECRSMD"]),
}
_AWARDED = {service: [f"{kind} Awarded" for kind in kinds] for service, (_, kinds) in _KINDS.items()}
_SELF_ARRANGED = {
    service: [f"Total Self-Arranged AS {kind}" for kind in kinds] for service, (_, kinds) in _KINDS.items()
}
_PRICES = {service: f"{prefix} MCPC" for service, (prefix, _) in _KINDS.items()}


def _added(sheet: Sheet, columns: Sequence[str]) -> pl.Series:
    """The sum of several columns, null where all are empty."""
    cells = pl.DataFrame({column: sheet.numbers(column, required=False) for column in columns})
    return cells.select(
        pl.when(pl.any_horizontal(pl.all().is_not_null())).then(pl.sum_horizontal(pl.all()))
    ).to_series()


def _resources(sheet: Sheet) -> Iterator[Values]:
    values = partial(Values.of, sheet, *ercot_hours.hours(sheet))
    point, owner = sheet.text(POINT), {"participant": sheet.text(QSE), "resource": sheet.text(RESOURCE)}
    determinant = sheet.parsed(
        "Resource Type", lambda kind: "DAESSAWD" if kind.upper() == "ESR" else "DAESR", pl.String
    )
    yield values(determinant, sheet.numbers(AWARD, required=False), point=point, **owner)
    yield values("DASPP", sheet.numbers(NODE_PRICE, required=False), point=point)
    for service in ancillary.SERVICES:
        yield values(service.resource_award.name, _added(sheet, _AWARDED[service]), **owner)
        yield values(service.price.name, sheet.numbers(_PRICES[service], required=False))


def _bids(
    sheet: Sheet, determinant: str | pl.Series, megawatts: pl.Series, id_column: str, **keys: pl.Series
) -> Values:
    """Add up a QSE's awards over its bids or offers. One of them awarded twice in an hour would be billed twice."""
    values = Values.of(sheet, *ercot_hours.hours(sheet), determinant, megawatts, participant=sheet.text(QSE), **keys)
    ids = [sheet.text(column, required=False) for column in (id_column, "CRR ID")]
    identity = values.frame.drop("row", "value").with_columns(id=ids[0], crr=ids[1], is_zero=exact.is_zero(megawatts))
    is_repeat = identity.select(~pl.struct(pl.all()).is_first_distinct() & ~pl.col("is_zero")).to_series()
    sheet.refuse_where(is_repeat, id_column, lambda index: f"an earlier row awards {ids[0][index]} in the same hour")
    return values.added_up()


def _energy(determinant: str, column: str, id_column: str, sign: int, sheet: Sheet) -> Iterator[Values]:
    megawatts = sheet.numbers(column)
    yield _bids(sheet, determinant, megawatts if sign > 0 else -megawatts, id_column, point=sheet.text(POINT))
    yield Values.of(
        sheet, *ercot_hours.hours(sheet), "DASPP", sheet.numbers(PRICE, required=False), point=sheet.text(POINT)
    )


def _paths(determinant: str, column: str, id_column: str, sheet: Sheet) -> Iterator[Values]:
    yield _bids(sheet, determinant, sheet.numbers(column), id_column, point=sheet.text(SOURCE), sink=sheet.text(SINK))


def _service_only(sheet: Sheet) -> Iterator[Values]:
    award = sheet.parsed(SERVICE, lambda text: parse_service(text).as_only_award.name, pl.String)
    price = sheet.parsed(SERVICE, lambda text: parse_service(text).price.name, pl.String)
    yield _bids(sheet, award, sheet.numbers("Total Award"), "Offer ID")
    yield Values.of(sheet, *ercot_hours.hours(sheet), price, sheet.numbers("MCPC", required=False))


def _self_arranged(sheet: Sheet) -> Iterator[Values]:
    when, participant = ercot_hours.hours(sheet), sheet.text(QSE)
    for service, columns in _SELF_ARRANGED.items():
        yield Values.of(sheet, *when, service.self_arranged.name, _added(sheet, columns), participant=participant)


def _layout(what: str, read: Reader, required: Sequence[str], numbers: Sequence[str]) -> Layout:
    return Layout(
        f"ERCOT's 60-day {what}", read, [*_NAMED, *required], [FLAGS], numbers, unread=_UNREAD, is_published=True
    )


_BID, _OFFER, _PTP = "Energy Only Bid Award in MW", "Energy Only Offer Award in MW", "PtP Bid Award - MW"

LAYOUTS = (
    _layout(
        "Resource awards",
        _resources,
        [RESOURCE, "Resource Type", AWARD, POINTS],
        [AWARD, NODE_PRICE, *_PRICES.values(), *(column for columns in _AWARDED.values() for column in columns)],
    ),
    _layout(
        "energy bid awards", partial(_energy, "DABIDAWD", _BID, "Bid ID", -1), [POINTS, _BID, "Bid ID"], [_BID, PRICE]
    ),
    _layout(
        "energy-only offer awards",
        partial(_energy, "DAOFFERAWD", _OFFER, "Offer ID", 1),
        [POINTS, _OFFER, "Offer ID"],
        [_OFFER, PRICE],
    ),
    _layout("PTP Obligation awards", partial(_paths, "RTOBL", _PTP, "Bid ID"), [SOURCE, SINK, _PTP, "Bid ID"], [_PTP]),
    _layout(
        "linked PTP Obligation awards",
        partial(_paths, "RTOBLLO", "MW", "Offer ID"),
        [SOURCE, SINK, "MW", "Price", "Offer ID", "CRR ID"],
        ["MW"],
    ),
    _layout("AS-only awards", _service_only, [SERVICES, "Offer ID", "Total Award"], ["Total Award", "MCPC"]),
    _layout(
        "self-arranged Ancillary Services",
        _self_arranged,
        ["Total Self-Arranged AS RegUp", "Total Self-Arranged AS RegDown"],
        [column for columns in _SELF_ARRANGED.values() for column in columns],
    ),
)
