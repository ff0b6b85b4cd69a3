"""Who is paid what when a payment cycle has less than it owes (9.19(1)(d))."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal

from settlements.rules import exact

Claims = Mapping[str, Decimal]


def allot(pool: Decimal, tiers: Sequence[Claims], allotted: Claims) -> dict[str, Decimal]:
    """Each claimant's running total once the pool's new money is shared by what each is still owed.

    A tier is paid in full before the next gets anything, and the one that the money runs out in shares it pro rata.
    """
    totals, counted = defaultdict(lambda: exact.ZERO, allotted), dict(allotted)
    for tier in tiers:
        still_owed = {name: amount - counted.get(name, exact.ZERO) for name, amount in tier.items()}
        counted |= {name: max(exact.ZERO, -amount) for name, amount in still_owed.items()}
        for name, share in up_to(pool - sum(totals.values()), still_owed).items():
            totals[name] += share
    return dict(totals)


def up_to(money: Decimal, claims: Claims) -> dict[str, Decimal]:
    """Pay the claims in full if the money reaches, or else pro rata. Those that get nothing are left out."""
    owed = {name: amount for name, amount in claims.items() if amount > 0}
    if money <= 0:
        return {}
    if money >= sum(owed.values()):
        return owed
    return {name: share for name, share in exact.share_out(money, owed).items() if share}
