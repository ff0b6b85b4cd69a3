from decimal import Decimal

from django import template

register = template.Library()


@register.filter
def money(amount: Decimal) -> str:
    return f"{amount or abs(amount):,.2f}"


@register.filter
def dollars(amount: Decimal) -> str:
    """The size of an amount, for a sentence that says who pays."""
    return f"${abs(amount):,.2f}"


@register.filter
def masked(account_number: str) -> str:
    return f"\u2022\u2022\u2022\u2022{account_number[-4:] if len(account_number) > 4 else ''}" if account_number else ""
