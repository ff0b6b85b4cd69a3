"""Dates and hours as ERCOT, people and spreadsheets write them. With slashes, the month comes first."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from settlements.readers.errors import quoted
from settlements.rules.intervals import FIRST_DATE, LAST_DATE, MARKET_TIME, at

_FORMATS = (
    *("%Y-%m-%d", "%m/%d/%Y", "%m/%d/%y", "%Y/%m/%d", "%m-%d-%Y", "%d.%m.%Y", "%Y%m%d"),
    *("%d-%b-%Y", "%d-%b-%y", "%d %b %Y", "%d %B %Y", "%b %d, %Y", "%B %d, %Y", "%A, %B %d, %Y"),
)
_MIDNIGHT = re.compile(r"[ T](?:0?0:00(?::00(?:\.0+)?)?(?:Z|[-+]\d\d:?\d\d)?|12:00(?::00)? ?AM)$", re.IGNORECASE)
_DATE_AND_TIME = re.compile(
    r"(?P<date>.+?),?[ T](?P<hour>[0-9]{1,2})(?P<rest>:[0-9:.]+) ?(?P<half>[AP]M)? ?(?P<offset>Z|[-+][0-9:]+)?",
    re.IGNORECASE,
)
_SPREADSHEET_DAY_ZERO = date(1899, 12, 30)


def parse_date(text: str) -> date:
    day = _any_date(_MIDNIGHT.sub("", " ".join(text.split())))
    if day is None:
        raise ValueError(f"{quoted(text)} is not a date; write YYYY-MM-DD or MM/DD/YYYY")
    if not FIRST_DATE <= day <= LAST_DATE:
        raise ValueError(f"{quoted(text)} is outside the years {FIRST_DATE.year} to {LAST_DATE.year}")
    return day


def parse_instant(text: str) -> datetime:
    """A time with no offset is market time, and a date alone is the start of that day."""
    found = _DATE_AND_TIME.fullmatch(" ".join(text.split()))
    if not found:
        return at(parse_date(text))
    hour = int(found["hour"])
    if found["half"]:
        hour = hour % 12 + (12 if found["half"].upper() == "PM" else 0)
    try:
        clock = time.fromisoformat(f"{hour:02}{found['rest']}{(found['offset'] or '').upper()}")
    except ValueError:
        raise ValueError(f"{quoted(text)} is not a date and time, such as 2025-03-07T10:00") from None
    return datetime.combine(parse_date(found["date"]), clock, clock.tzinfo or MARKET_TIME)


def _any_date(text: str) -> date | None:
    if text.isascii() and text.isdigit() and len(text) != 8:
        return _SPREADSHEET_DAY_ZERO + timedelta(int(text)) if len(text) == 5 else None
    for pattern in _FORMATS:
        with suppress(ValueError):
            return datetime.strptime(text, pattern).date()  # noqa: DTZ007
    return None


def parse_hour_ending(text: str) -> tuple[int, bool]:
    """The hour's number, and whether the text itself marks it as repeated, as `02:00 DST` does."""
    # A spreadsheet keeps 01:00 as a time on its day zero, and 24:00 as the midnight after.
    bare = re.sub(r"^1899-12-3[01] ", "", text.upper())
    bare = re.sub(r"^(1900-01-01|1/1/1900) (0?0:00(:00)?|12:00:00 AM)$", "24", bare)
    found = re.fullmatch(r"(?:HE ?)?([0-9]{1,2})(?:[.,]0*|(?::00){1,2})? ?(AM|PM)? ?(DST|\*)?", bare)
    if not found:
        raise ValueError(f"{quoted(text)} is not an hour ending, such as 1 or 01:00")
    hour = int(found[1])
    if found[2]:
        hour = (hour % 12 + (12 if found[2] == "PM" else 0)) or 24
    return hour, bool(found[3])


def parse_flag(text: str) -> bool:
    try:
        return {"y": True, "yes": True, "true": True, "1": True, "n": False, "no": False, "false": False, "0": False}[
            text.lower()
        ]
    except KeyError:
        raise ValueError(f"{quoted(text)} is neither Y nor N") from None
