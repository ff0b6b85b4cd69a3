"""Our file of IDR meter counts, by which a True-Up may have to wait (9.5.8(2))."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from settlements.readers import dates, names, numbers
from settlements.readers.layout import Layout
from settlements.readers.sheet import Record, Sheet, once_each


@dataclass(frozen=True)
class ReportedCount:
    operating_day: date
    entity: str
    total: int
    received: int


def _count(record: Record) -> ReportedCount:
    count = ReportedCount(
        record.required("operating_day", dates.parse_date),
        record.required("meter_reading_entity", names.one_line),
        record.required("esi_ids", numbers.parse_whole),
        record.required("received", numbers.parse_whole),
    )
    if count.received > count.total:
        record.refuse("received", f"{count.received} is more than its {count.total} ESI IDs")
    return count


def _read(sheet: Sheet) -> Iterator[ReportedCount]:
    counts = ((record, _count(record)) for record in sheet.records())
    return once_each(counts, "received", lambda count: f"{count.entity} on {count.operating_day}")


LAYOUT = Layout("a meter count file", _read, ["operating_day", "meter_reading_entity", "esi_ids", "received"])
