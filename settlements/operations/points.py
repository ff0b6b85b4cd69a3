from collections.abc import Sequence

from settlements.models import Batch, SettlementPoint
from settlements.operations import jobs
from settlements.queries import market
from settlements.readers.points import TypedPoint


def store(points: Sequence[TypedPoint], batch: Batch) -> list[str]:
    before, known = market.unusual_point_types(), SettlementPoint.objects.in_bulk()
    changed = {}
    for point in points:
        stored = known.get(point.name)
        if not (stored and point.is_from_prices):
            zone = point.zone or (stored.zone if stored else "")
            known[point.name] = changed[point.name] = SettlementPoint(name=point.name, type=point.type, zone=zone)
    SettlementPoint.objects.bulk_create(
        changed.values(), update_conflicts=True, unique_fields=["name"], update_fields=["type", "zone"]
    )
    if market.unusual_point_types() != before:
        jobs.wake()
    return []
