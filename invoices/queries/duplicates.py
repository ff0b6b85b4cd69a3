"""Recognise a receipt that has been recorded before, from the same source or from another."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime

from invoices.models import Receipt
from invoices.queries.positions import total
from settlements.readers.payments import invoice_numbers_in
from settlements.rules import intervals
from settlements.rules.errors import Refusal


class Register:
    """The receipts of some days, by date and reference. The rows of one wire share both."""

    def __init__(self, instants: Iterable[datetime]) -> None:
        self._wires: dict[tuple[date, str], list[Receipt]] = defaultdict(list)
        for day in {intervals.market_date(instant) for instant in instants}:
            for receipt in Receipt.objects.filter(received_at__range=(intervals.at(day), intervals.end_of(day))):
                self.add(receipt)

    def add(self, receipt: Receipt) -> None:
        for key in _keys(receipt):
            self._wires[key].append(receipt)

    def twin_of(self, receipt: Receipt) -> Receipt | None:
        """Refuses a receipt that differs from an earlier one only in its amount."""
        for earlier in self._same_wire(receipt):
            if _identity(earlier) != _identity(receipt):
                continue
            if earlier.amount == receipt.amount and (receipt.reference or earlier.received_at == receipt.received_at):
                return earlier
            is_live = earlier.status != Receipt.Status.RETURNED and receipt.source != Receipt.Source.BANK
            if is_live and receipt.reference and earlier.received_at == receipt.received_at:
                raise Refusal(f"{receipt.reference} is already recorded for that time and invoice, as {earlier.amount}")
        return None

    def without_those_seen_elsewhere(self, receipts: Sequence[Receipt]) -> tuple[list[Receipt], list[str]]:
        """The bank shows a wire whole that a payments file splits by invoice, so between the two, totals are compared.

        Returns the new receipts and the references of the rest. One that might be either is noted for suspense.
        """
        new, seen = [], []
        for receipt in receipts:
            wire = self._same_wire(receipt) if receipt.reference else []
            theirs = total(each.amount for each in wire if _is_banks(each) != _is_banks(receipt))
            ours = total(
                each.amount
                for each in {id(each): each for each in (*wire, receipt)}.values()
                if _is_banks(each) == _is_banks(receipt)
            )
            if theirs == ours:
                seen.append(receipt.reference)
                continue
            if theirs:
                receipt.note = f"Another source has {theirs} under this reference and date. It may be the same money."
            new.append(receipt)
        return new, list(dict.fromkeys(seen))

    def _same_wire(self, receipt: Receipt) -> list[Receipt]:
        return list({id(each): each for key in _keys(receipt) for each in self._wires[key]}.values())


def _keys(receipt: Receipt) -> set[tuple[date, str]]:
    references = {receipt.reference, receipt.other_reference or receipt.reference}
    return {(intervals.market_date(receipt.received_at), reference.casefold()) for reference in references}


def _identity(receipt: Receipt) -> tuple[object, ...]:
    said = invoice_numbers_in(receipt.instructions) or receipt.instructions
    return _is_banks(receipt), receipt.reference.casefold(), receipt.payer.casefold(), said


def _is_banks(receipt: Receipt) -> bool:
    return receipt.source == Receipt.Source.BANK
