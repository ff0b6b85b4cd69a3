"""A statement's inputs, as a determinant file."""

from settlements.documents.spreadsheets import as_csv
from settlements.models import Statement
from settlements.queries import extracts
from settlements.rules import catalog, exact
from settlements.rules.intervals import Grain
from settlements.rules.tables import KEYS


def render(statement: Statement) -> bytes:
    extract = extracts.of(statement)
    rows = (
        (
            statement.run.operating_day,
            name,
            *keys,
            "" if catalog.DETERMINANTS[name].grain is Grain.DAY else interval,
            exact.plain(value),
        )
        for name, keys, interval, value in (*extract.flags(), *extract.inputs.values())
    )
    return as_csv(["operating_day", "determinant", *KEYS, "interval", "value"], rows).encode()
