"""Our determinant file: one value on each row."""

from collections.abc import Iterator

import polars as pl

from settlements.readers import numbers
from settlements.readers.layout import Layout
from settlements.readers.series import Values
from settlements.readers.sheet import Sheet
from settlements.rules.tables import KEYS


def _read(sheet: Sheet) -> Iterator[Values]:
    yield Values.of(
        sheet,
        sheet.dates("operating_day"),
        sheet.parsed("interval", numbers.parse_whole, pl.Int32, required=False),
        sheet.parsed("determinant", str.upper, pl.String),
        sheet.numbers("value"),
        **{key: sheet.text(key, required=False) for key in KEYS},
    )


LAYOUT = Layout("a determinant file", _read, ["operating_day", "determinant", "value"], [*KEYS, "interval"], ["value"])
