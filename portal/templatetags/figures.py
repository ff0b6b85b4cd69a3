from collections.abc import Iterable
from decimal import Decimal

from django import template

register = template.Library()


@register.filter
def money(amount: Decimal | str) -> str:
    return f"{Decimal(amount) or 0:,.2f}"


@register.filter
def size(amount: Decimal) -> str:
    return money(abs(amount))


@register.filter
def mwh(energy: Decimal) -> str:
    return f"{energy:,.3f}"


@register.filter
def total(amounts: Iterable[Decimal]) -> Decimal:
    return sum(amounts, Decimal(0))


@register.filter
def dollars(amount: Decimal) -> str:
    """The size of an amount, for a sentence that says who pays."""
    return f"${abs(amount):,.2f}"


@register.filter
def masked(account_number: str) -> str:
    return f"\u2022\u2022\u2022\u2022{account_number[-4:] if len(account_number) > 4 else ''}" if account_number else ""


@register.filter
def words(code: str) -> str:
    return "ADR" if code == "ADR" else code.replace("_", " ").capitalize()
