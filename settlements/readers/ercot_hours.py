"""ERCOT's delivery hours, turned into intervals that count from 1 through the day."""

from datetime import date

import polars as pl

from settlements.readers import dates, numbers
from settlements.readers.sheet import Sheet
from settlements.rules.intervals import hours_ending, hours_in

DATE, HOUR, QUARTER, FLAG = "Delivery Date", "Hour Ending", "Delivery Interval", "Repeated Hour Flag"
HOURLY = (DATE, f"{HOUR}|Delivery Hour")
QUARTER_HOURLY = (*HOURLY, QUARTER)
FLAGS = f"{FLAG}|DSTFlag|Repeat Hour Flag"


def hours(sheet: Sheet) -> tuple[pl.Series, pl.Series]:
    """Each row's Operating Day, and its hour's place in that day."""
    labels = pl.DataFrame(
        {
            "day": sheet.dates(DATE),
            "hour": sheet.parsed(HOUR, lambda text: dates.parse_hour_ending(text)[0], pl.Int32),
            "marked": sheet.parsed(HOUR, lambda text: dates.parse_hour_ending(text)[1], pl.Boolean),
            "flag": sheet.parsed(FLAG, dates.parse_flag, pl.Boolean, required=False),
        }
    ).select(
        "day",
        "hour",
        repeated=pl.col("marked") | pl.col("flag").fill_null(False),
        flagged=(pl.col("marked") | pl.col("flag").is_not_null()).any().over("day"),
    )
    distinct = labels.unique()
    places = distinct.with_columns(place=pl.Series([_place(*label) for label in distinct.rows()], dtype=pl.Int32))
    found = labels.join(places, on=labels.columns, maintain_order="left")["place"]
    sheet.refuse_where(found.is_null(), HOUR, lambda index: _why_not(*labels.row(index)[:3]))
    for day, last in labels.filter(~pl.col("flagged")).group_by("day").agg(pl.col("hour").max()).rows():
        if hours_in(day) == 25 and 2 < last < 25:
            sheet.warnings.append(
                f"{sheet.source}: {day} has 25 hours, and with no repeated-hour flags they are counted 1 to 25. "
                "No row has hour 25: check that the later hours are not numbered by the clock."
            )
    return labels["day"], found


def quarter_hours(sheet: Sheet) -> tuple[pl.Series, pl.Series]:
    days, places = hours(sheet)
    quarters = sheet.parsed(QUARTER, numbers.parse_whole, pl.Int32)
    sheet.refuse_where(~quarters.is_between(1, 4), QUARTER, lambda index: f"{quarters[index]} is not from 1 to 4")
    return days, (places - 1) * 4 + quarters


def _place(day: date, hour: int, is_repeated: bool, is_day_flagged: bool) -> int | None:
    if hours_in(day) == 25 and not is_day_flagged:
        return hour if 1 <= hour <= 25 else None
    clock = hours_ending(day)
    return clock.index((hour, is_repeated)) + 1 if (hour, is_repeated) in clock else None


def _why_not(day: date, hour: int, is_repeated: bool) -> str:
    return f"{day} has {hours_in(day)} hours, and no {'repeated ' if is_repeated else ''}hour ending {hour}"
