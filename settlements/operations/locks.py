from datetime import date

from django.db import connection

MONEY = "money"
"""Held by whatever moves money or changes where it would go."""


def hold(name: str, *, shared: bool = False) -> None:
    """Wait for a named lock, and keep it until the transaction ends."""
    if not connection.in_atomic_block:
        raise RuntimeError("A lock outside a transaction would be released at once.")
    function = "pg_advisory_xact_lock_shared" if shared else "pg_advisory_xact_lock"
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(hashtextextended(%s, 0))", [name])


def run_of(operating_day: date, market: str) -> str:
    return f"run {operating_day} {market}"
