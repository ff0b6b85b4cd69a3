"""Register participants, and check that a file's participants are registered."""

from collections.abc import Sequence

import polars as pl

from settlements.models import Batch, Contact, CounterParty, Participant
from settlements.operations import outbox
from settlements.queries import market
from settlements.readers.participants import Registration
from settlements.readers.sheet import Place

_DETAILS = ("name", "type", "bank_name", "routing_number", "account_number", "registered_date", "terminated_date")


def store(registrations: Sequence[Registration], batch: Batch) -> list[str]:
    known, remarks = Participant.objects.in_bulk(), []
    for registration in registrations:
        participant = known[registration.participant] = _register(registration, known.get(registration.participant))
        if registration.emails:
            participant.contacts.exclude(email__in=registration.emails).update(receives_mail=False)
            for email in registration.emails:
                Contact.objects.update_or_create(participant=participant, email=email, defaults={"receives_mail": True})
        elif not participant.contacts.exists():
            remarks.append(_do_without_contact(participant))
    outbox.retry()
    return remarks


def _register(registration: Registration, known: Participant | None) -> Participant:
    participant = known or Participant(id=registration.participant, counter_party_id=registration.participant)
    for detail in _DETAILS:
        if (value := getattr(registration, detail)) is not None:
            setattr(participant, detail, value)
    first, last = participant.registered_date, participant.terminated_date
    if first and last and last < first:
        registration.place.refuse("terminated_date", f"{participant} would be terminated before it is registered")
    participant.counter_party_id = registration.counter_party or participant.counter_party_id
    CounterParty.objects.get_or_create(id=participant.counter_party_id, defaults={"name": participant.name})
    if registration.counter_party_name:
        CounterParty.objects.filter(id=participant.counter_party_id).update(name=registration.counter_party_name)
    participant.save(force_insert=not known)
    return participant


def _do_without_contact(participant: Participant) -> str:
    if not market.setup().is_sandbox:
        return f"{participant} has no email address. Its mail waits in the outbox until it has one."
    placeholder = f"{participant.id.lower()}@participants.example"
    participant.contacts.create(email=placeholder)
    return f"{participant} has no email address, so this sandbox uses {placeholder}."


def check_registered(quantities: pl.DataFrame, *, registers_unknown: bool) -> list[str]:
    """Refuse a series of an unknown participant, or one outside its registration."""
    known, remarks = Participant.objects.in_bulk(), []
    days = quantities.sort("row").unique(["participant", "operating_day"], keep="first", maintain_order=True)
    for name, day, source, row in days.select("participant", "operating_day", "source", "row").rows():
        place = Place(source, row)
        if name not in known:
            if not registers_unknown:
                place.refuse(
                    "participant", f"{name} is not registered. Load a participant file, or use --register-unknown"
                )
            counter_party, _ = CounterParty.objects.get_or_create(id=name, defaults={"name": name})
            known[name] = Participant.objects.create(id=name, name=name, counter_party=counter_party)
            remarks.append(f"Registered {name} as a QSE. {_do_without_contact(known[name])}")
        first, last = known[name].registered_date, known[name].terminated_date
        if first and day < first:
            place.refuse("operating_day", f"{day} is before {first}, when {name} was registered")
        if last and day > last:
            place.refuse("operating_day", f"{day} is after {last}, when {name} was terminated")
    return remarks
