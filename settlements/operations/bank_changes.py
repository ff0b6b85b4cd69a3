"""A participant's bank details change only on a second person's approval, and the participant is told."""

from collections.abc import Iterator, Mapping

from django.db import transaction

from settlements.models import BankChange, Participant
from settlements.operations import locks, outbox
from settlements.queries import market
from settlements.rules.errors import Refusal


@transaction.atomic
def request(participant: Participant, details: Mapping[str, str], *, by: str) -> BankChange:
    """It takes the place of any change that is still pending."""
    locks.hold(locks.MONEY)
    for pending in participant.bank_changes.filter(status=BankChange.Status.PENDING):
        if pending.bank_details == details:
            return pending
        decide(pending.pk, is_approved=False, by=by)
    change = BankChange.objects.create(participant=participant, requested_by=by, requested_at=market.now(), **details)
    _tell(change)
    return change


@transaction.atomic
def decide(change_id: int, *, is_approved: bool, by: str) -> None:
    locks.hold(locks.MONEY)
    change = BankChange.objects.get(pk=change_id)
    if change.status != BankChange.Status.PENDING:
        raise Refusal(f"This change was already {change.status.lower()} by {change.decided_by}.")
    if is_approved and by == change.requested_by:
        raise Refusal("You asked for this change, so somebody else must approve it.")
    change.decide(is_approved=is_approved, by=by, at=market.now())
    change.save()
    if is_approved:
        Participant.objects.filter(pk=change.participant_id).update(**change.bank_details)
    _tell(change)


def approve_pending(by: str) -> Iterator[str]:
    for change in BankChange.objects.filter(status=BankChange.Status.PENDING).order_by("pk"):
        decide(change.pk, is_approved=True, by=by)
        yield f"Approved the new bank details of {change.participant_id}."


def _tell(change: BankChange) -> None:
    """Whoever changes the bank details may change the contacts too, so today's contacts are written to by name."""
    mail = outbox.letters("bank_change")(
        f"bank-change-{change.pk}-{change.status.lower()}", change.participant_id, change=change
    )
    mail.copy_to = [contact.email for contact in change.participant.contacts.filter(receives_mail=True)]
    outbox.queue([mail])
