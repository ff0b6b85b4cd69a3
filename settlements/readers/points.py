"""Our Settlement Point file."""

from collections.abc import Iterator
from dataclasses import dataclass

from settlements.readers import names
from settlements.readers.layout import Layout
from settlements.readers.sheet import Sheet, once_each
from settlements.rules.points import ZONES_OF_2003, PointType

parse_type = names.one_of(
    {point_type.value: point_type for point_type in PointType}
    | dict.fromkeys(("RN", "PCCRN", "LCCRN", "PUN"), PointType.RESOURCE_NODE)
    | dict.fromkeys(("LZ", "LZEW"), PointType.LOAD_ZONE)
    | dict.fromkeys(("HU", "SH", "AH"), PointType.HUB)
    | dict.fromkeys(("LZ_DC", "LZ_DCEW"), PointType.DC_TIE)
)
_parse_zone = names.one_of({zone: zone for zone in ZONES_OF_2003})


@dataclass(frozen=True)
class TypedPoint:
    name: str
    type: PointType
    zone: str | None = None
    is_from_prices: bool = False
    """A price file types only the points that nothing else has typed."""


def _read(sheet: Sheet) -> Iterator[TypedPoint]:
    points = (
        (
            record,
            TypedPoint(
                record.required("point", names.point_name),
                record.required("type", parse_type),
                record.optional("zone", _parse_zone),
            ),
        )
        for record in sheet.records()
    )
    return once_each(points, "point", lambda point: point.name)


LAYOUT = Layout("a Settlement Point file", _read, ["point|settlement_point", "type"], ["zone"])
