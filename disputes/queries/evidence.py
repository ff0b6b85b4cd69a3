"""The documents that a dispute's type asks for."""

from disputes.models import Dispute
from settlements.models import Series


def required(dispute: Dispute) -> dict[str, str]:
    """By category. A split Resource needs an affidavit from each of its QSEs (9.14.8)."""
    qses = [dispute.participant_id, *dispute.facts["other_qses"].split()] if "other_qses" in dispute.facts else []
    return dict(dispute.type.evidence) | {_affidavit(qse): f"The signed affidavit of {qse}" for qse in qses}


def checklist(dispute: Dispute) -> list[tuple[str, bool]]:
    given = set(dispute.evidence.values_list("category", flat=True))
    return [(what, category in given) for category, what in required(dispute).items()]


def missing(dispute: Dispute) -> list[str]:
    """For staff: it also names any QSE that has meter data for a split Resource but that the notice left out."""
    needed = required(dispute)
    if "other_qses" in dispute.facts:
        metered = Series.objects.filter(
            operating_day__in=dispute.operating_days, determinant="RTMG", resource=dispute.facts["resource"]
        )
        needed |= {
            _affidavit(qse): f"The signed affidavit of {qse}" for qse in metered.values_list("participant", flat=True)
        }
    given = set(dispute.evidence.values_list("category", flat=True))
    return [what for category, what in needed.items() if category not in given]


def _affidavit(qse: str) -> str:
    return f"affidavit:{qse}"
