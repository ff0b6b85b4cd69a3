"""Find whatever a reference number names, among what the user may see."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.urls import reverse

from invoices.models import Payout, Receipt
from portal import access

MOST_OF_A_KIND = 20


class Hit(NamedTuple):
    kind: str
    reference: str
    participant: str
    url: str


def find(user: Any, text: str) -> Iterator[Hit]:
    if len(text := text.replace("\0", "").strip()[:100]) < 3:
        return
    searched = (
        ("Invoice", access.invoices(user), "number", "invoice"),
        ("Statement", access.statements(user), "statement_id", "statement"),
        ("Dispute", access.disputes(user), "dispute_id", "dispute"),
        ("Payout", access.own(Payout.objects.order_by("-pk"), user), "reference", "remittance"),
        ("Payment", access.own(Receipt.objects.exclude(participant=None).order_by("-pk"), user), "reference", ""),
    )
    for kind, rows, field, route in searched:
        found = rows.filter(**{f"{field}__icontains": text}).values_list(field, "participant")
        for reference, participant in found[:MOST_OF_A_KIND]:
            url = reverse(route, args=[reference]) if route else f"{reverse('account')}?participant={participant}"
            yield Hit(kind, reference, participant, url)
