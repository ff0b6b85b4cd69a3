"""A statement's interval detail (9.2.2(7), 9.5.2(8))."""

from settlements.documents.spreadsheets import as_csv
from settlements.models import Statement
from settlements.queries import statements

COLUMNS = (
    *("statement_id", "operating_day", "statement", "version", "participant", "charge_type"),
    *statements.DETAIL_KEYS,
    *("interval", "interval_ending", "amount", "previous_amount", "net_amount"),
)


def render(statement: Statement) -> bytes:
    run = statement.run
    heading = (statement.statement_id, run.operating_day, run.kind, run.version, statement.participant_id)
    rows = (
        (
            *heading,
            detail.charge_type,
            *detail.keys,
            row.interval,
            row.ending,
            row.amount,
            row.previous_amount,
            row.net_amount,
        )
        for detail in statements.details(statement)
        for row in detail.intervals
    )
    return as_csv(COLUMNS, rows).encode()
