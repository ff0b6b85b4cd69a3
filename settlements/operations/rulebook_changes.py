"""A change to the Charge Type Matrix is posted at least ten days ahead (9.15.1)."""

from settlements.operations import notices
from settlements.queries import market
from settlements.rules import matrix
from settlements.rules.errors import Refusal
from settlements.rules.rulebooks import Timeline


def check(proposed: Timeline) -> None:
    """A sandbox is for trying things, so it may change any date."""
    earliest = market.now().date() + matrix.NOTICE
    differing = {*matrix.changes(market.timeline())} ^ {*matrix.changes(proposed)}
    is_recast = proposed.periods[0][1] is not market.timeline().periods[0][1]
    if not market.setup().is_sandbox and (is_recast or any(change.first_day < earliest for change in differing)):
        raise Refusal(
            f"A change of charge types needs ten days' notice (9.15.1), so it can start on {earliest} at the earliest."
        )


def announce(before: Timeline) -> None:
    now, old, new = market.now(), {*matrix.changes(before)}, {*matrix.changes(market.timeline())}
    for change in sorted(old ^ new):
        title = f"{'Coming' if change in new else 'Called off'}: a change of charge types on {change.first_day}"
        text = f"Added: {', '.join(change.added) or 'none'}. Removed: {', '.join(change.removed) or 'none'}."
        notices.post(
            f"matrix-{notices.count()}", title, f"The {change.rulebook} rulebook. {text}", at=now, is_public=True
        )
