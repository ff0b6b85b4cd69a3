"""Who is paid what when a payment cycle has less than it owes (9.19(1)(d))."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from settlements.rules import exact

Claims = Mapping[str, Decimal]


def entitlements(pool: Decimal, tiers: Sequence[Claims]) -> dict[str, Decimal]:
    """Each tier is paid in full before the next gets anything; the one that the money runs out in shares pro rata."""
    entitled: dict[str, Decimal] = {}
    for tier in tiers:
        for name, amount in up_to(pool, tier).items():
            entitled[name] = entitled.get(name, exact.ZERO) + amount
            pool -= amount
    return entitled


def payable(pool: Decimal, tiers: Sequence[Claims], paid: Claims) -> dict[str, Decimal]:
    """What to pay now, out of all that a cycle has ever collected, to bring each claimant up to its entitlement.

    Going by running totals lets one claimant be paid early or late, by offset or withholding, at no cost to the others.
    """
    behind = {name: amount - paid.get(name, exact.ZERO) for name, amount in entitlements(pool, tiers).items()}
    return up_to(pool - sum(paid.values()), behind)


def up_to(money: Decimal, claims: Claims) -> dict[str, Decimal]:
    """Pay the claims in full if the money reaches, or else pro rata. Those that get nothing are left out."""
    owed = {name: amount for name, amount in claims.items() if amount > 0}
    if money <= 0:
        return {}
    if money >= sum(owed.values()):
        return owed
    return {name: share for name, share in exact.share_out(money, owed).items() if share}
