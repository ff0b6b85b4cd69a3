"""Put a grant into effect, follow it to a statement or invoice, and close the dispute."""

from contextlib import suppress
from datetime import date
from decimal import Decimal

from disputes.models import Dispute, Landing
from disputes.models.disputes import Answer, Resolution, Status
from disputes.operations.casework import Case, case
from disputes.queries import effects
from disputes.queries.effects import Effect
from invoices.models import Kind, SeparateBilling
from invoices.operations import separate_invoices
from invoices.operations.ledger import CALENDAR
from settlements.models import Resettlement, Run
from settlements.operations import ingestion, locks, resettlements
from settlements.queries import market, runs
from settlements.rules import exact
from settlements.rules.charge_type import Market
from settlements.rules.errors import Refusal
from settlements.rules.terms import StatementKind


def checked_effect(dispute: Dispute) -> Effect:
    effect = effects.preview(dispute)
    lines = (effect.of_remedies + effect.already_loaded).lines
    claimed = lines.get((dispute.participant_id, dispute.charge_type), 0) or gain(dispute, effect)
    if (
        dispute.recoverable is not None
        and dispute.status != Status.ADR
        and -(claimed + (dispute.awarded or 0)) > dispute.recoverable
    ):
        raise Refusal(f"That would recover {-claimed}, but only the change of {dispute.recoverable} can be (9.14.2).")
    return effect


def gain(dispute: Dispute, effect: Effect) -> Decimal:
    return effect.of_remedies.by_participant.get(dispute.participant_id, exact.ZERO)


def put_into_effect(ours: Case, *, bills_separately: bool = False, is_checked: bool = False) -> str:
    """Says where the money will appear. With nothing attached, the days are settled again on what has been loaded."""
    dispute = ours.dispute
    if not dispute.type.is_resettled:
        return ""
    effect = effects.preview(dispute) if is_checked else checked_effect(dispute)
    dispute.awarded = (dispute.awarded or exact.ZERO) + gain(dispute, effect)
    if dispute.invoice_id and not effect.of_remedies.lines:
        return ""
    landings = [_bill_separately(ours, effect)] if bills_separately or dispute.invoice_id else _resettle(ours)
    dispute.remedies.update(is_applied=True)
    return " ".join(f"{landing.expected}." for landing in Landing.objects.bulk_create(landings))


def _bill_separately(ours: Case, effect: Effect) -> Landing:
    """The corrections are not loaded, so no later statement bills them again."""
    kind = Kind.ADR if ours.dispute.status == Status.ADR else Kind.MISC
    amounts = effect.of_remedies.by_participant | {fund: -amount for fund, amount in effect.of_remedies.funds.items()}
    billing = separate_invoices.order(
        kind=kind, description=f"Resolution of dispute {ours.dispute}", amounts=amounts, by=ours.by
    )
    return Landing(dispute=ours.dispute, billing=billing, expected=f"It will be billed by {kind.label}")


def _resettle(ours: Case) -> list[Landing]:
    dispute, settled = ours.dispute, Market(ours.dispute.market)
    for remedy in effects.pending(dispute):
        (outcome,) = ingestion.ingest([effects.contents_of(remedy)], by=ours.by, again=True, carried_in=settled)
        remedy.batch = outcome.batch
        remedy.save()
    return [Landing(dispute=dispute, operating_day=day, expected=_arrange(ours, day)) for day in dispute.operating_days]


def _arrange(ours: Case, day: date) -> str:
    """9.14.4(5) for the DAM, and 9.5.6(4)-(5) for the RTM."""
    dispute, schedule, settled = ours.dispute, market.schedule(), Market(ours.dispute.market)
    locks.hold(locks.run_of(day, settled))
    following = {StatementKind.RTM_INITIAL: StatementKind.RTM_FINAL, StatementKind.RTM_FINAL: StatementKind.RTM_TRUEUP}
    coming, is_award = following.get(runs.last_scheduled_kind(day, settled)), dispute.status == Status.ADR
    if coming is None or is_award or (coming is StatementKind.RTM_TRUEUP and _was_filed_early(ours, day)):
        ground = Resettlement.Ground.ADR if is_award else Resettlement.Ground.DISPUTE
        with suppress(resettlements.Barred):
            ordered = resettlements.order(
                operating_day=day, market=settled, ground=ground, reason=f"{dispute}.", by=ours.by
            )
            return f"{day} will be on the {settled} Resettlement Statement of {ordered.post_date}"
    assert coming
    return f"{day} will be on the {coming.label} Statement of {schedule.post_date(day, coming)}, or on any before it"


def _was_filed_early(ours: Case, day: date) -> bool:
    initial = Run.objects.get(operating_day=day, kind=StatementKind.RTM_INITIAL)
    return ours.dispute.filed_date <= market.calendar().business_days_after(
        initial.post_date, ours.terms.business_days_for_early_filing
    )


def note_run(run: Run) -> None:
    awaited = Landing.objects.filter(has_landed=False, operating_day=run.operating_day, dispute__market=run.market)
    for landing in awaited.select_related("dispute"):
        landing.run, landing.statement = run, run.statements.filter(participant=landing.dispute.participant_id).first()
        _land(landing, f"Billed on {landing.statement or run}")


def note_billing(billing: SeparateBilling) -> None:
    for landing in Landing.objects.filter(has_landed=False, billing=billing):
        _land(landing, f"Billed by {billing.get_kind_display()}")


def _land(landing: Landing, title: str) -> None:
    landing.has_landed = True
    landing.save()
    if Dispute.objects.select_for_update().get(pk=landing.dispute_id).is_live():
        with case(landing.dispute_id, CALENDAR) as ours:
            ours.record(title)
            close_if_done(ours)


def close_if_done(ours: Case) -> None:
    """9.14.4.1.3(1)(b) and (c): once it has been billed and, with exceptions, the ten Business Days have passed."""
    dispute = ours.dispute
    is_accepted = dispute.answer in (Answer.ACCEPTED, Answer.DEEMED_ACCEPTED) and ours.today > (
        dispute.answer_by or date.min
    )
    is_decided = dispute.status == Status.OPEN and (dispute.resolution == Resolution.GRANTED or is_accepted)
    if is_decided and not dispute.landings.filter(has_landed=False).exists():
        dispute.close(ours.now)
        ours.tell(
            "Closed",
            " ".join(f"It was billed on {each.statement}." for each in dispute.landings.exclude(statement=None)),
        )
