"""A participant's own figures against its latest statements."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from settlements.models import Participant, Statement
from settlements.queries import statements
from settlements.rules import reconciliation
from settlements.rules.errors import Refusal
from settlements.rules.reconciliation import Difference, Figure

MOST_STATEMENTS = 62


@dataclass(frozen=True)
class Reconciliation:
    statements: list[Statement]
    differences: list[tuple[Statement, Difference]]
    without_statement: list[tuple[date, str]]


def reconcile(participant: Participant, figures: Sequence[Figure], tolerance: Decimal) -> Reconciliation:
    own = reconciliation.of_participant(figures, participant.pk)
    if other := Participant.objects.filter(pk__in={each.participant for each in own} - {participant.pk}).first():
        raise Refusal(f"The figures are those of {other.pk}, not of {participant.pk}.")
    if len(asked := {figure[:2] for figure in own}) > MOST_STATEMENTS:
        raise Refusal(f"The figures cover more than the limit of {MOST_STATEMENTS} statements.")
    posted = participant.statements.filter(run__operating_day__in={day for day, _ in asked}).select_related("run")
    by_day = {(each.run.operating_day, each.run.market): each for each in posted.order_by("run__version")}
    latest = {key: by_day[key] for key in sorted(asked & by_day.keys())}
    stated = (
        Figure(*key, participant.pk, detail.charge_type, row.interval, row.amount)
        for key, statement in latest.items()
        for detail in statements.between(None, statement)
        for row in detail.intervals
    )
    found = reconciliation.differences((each for each in own if each[:2] in latest), stated, tolerance)
    return Reconciliation(
        list(latest.values()), [(latest[each[:2]], each) for each in found], sorted(asked - latest.keys())
    )
