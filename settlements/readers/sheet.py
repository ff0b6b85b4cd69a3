"""The shared table reader: the rows under a recognised header, column by column, with errors that name the cell."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cached_property, partial
from typing import NoReturn, TypeVar

import polars as pl

from settlements.readers import dates, numbers
from settlements.readers.errors import FileRefused, quoted
from settlements.rules import exact

T = TypeVar("T")

_DOUBTFUL_MARKS = {";": ".,", "\t": ",", "|": ","}
"""By delimiter, the marks that could be for decimals or for thousands in a number such as 1,234."""


def normalised(title: str | None) -> str:
    """A column's title without its case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", (title or "").lower())


class Sheet:
    """Cells are trimmed, and an empty one is null. A column that the file lacks reads as all null."""

    def __init__(
        self,
        source: str,
        cells: pl.DataFrame,
        row_numbers: pl.Series,
        titles: Mapping[str, str],
        number_columns: Collection[str],
        *,
        delimiter: str,
    ) -> None:
        self.source, self.cells, self.row_numbers, self.titles = source, cells, row_numbers, titles
        self._number_columns = [column for column in number_columns if column in cells]
        self._doubtful_marks = _DOUBTFUL_MARKS.get(delimiter, "")
        self.warnings: list[str] = []

    def __len__(self) -> int:
        return len(self.row_numbers)

    def refuse(self, index: int, column: str | None, cause: str) -> NoReturn:
        title = self.titles.get(column, column) if column else None
        raise FileRefused(self.source, f"{cause}.", row=self.row_numbers[index], column=title)

    def refuse_where(self, is_wrong: pl.Series, column: str | None, cause: Callable[[int], str]) -> None:
        if is_wrong.any():
            index = is_wrong.arg_true()[0]
            self.refuse(index, column, cause(index))

    def text(self, column: str, *, required: bool = True) -> pl.Series:
        cells = self.cells[column] if column in self.cells else pl.repeat(None, len(self), dtype=pl.String, eager=True)
        if required:
            self.refuse_where(cells.is_null(), column, lambda _: "the cell is empty")
        return cells

    def parsed(
        self,
        column: str,
        parse: Callable[[str], object],
        dtype: pl.DataType | type[pl.DataType],
        *,
        required: bool = True,
    ) -> pl.Series:
        """Run `parse` once on each distinct cell. A `ValueError` from it refuses the file at the first such cell."""
        return self._mapped(self.text(column, required=required), column, parse, dtype)

    def dates(self, column: str, *, required: bool = True) -> pl.Series:
        return self.parsed(column, dates.parse_date, pl.Date, required=required)

    def numbers(self, column: str, *, required: bool = True) -> pl.Series:
        cells = self.text(column, required=required)
        plain = cells
        if self._decimal_mark == ",":
            plain = cells.str.replace_many([",", "."], [".", ","])
        is_plain = plain.str.contains(numbers.PLAIN).fill_null(True)
        if is_plain.all():
            return plain.cast(exact.INPUT)
        parse = partial(numbers.parse, decimal_mark=self._decimal_mark)
        others = self._mapped(cells.set(is_plain, None), column, parse, exact.INPUT)
        return plain.set(~is_plain, None).cast(exact.INPUT).fill_null(others)

    def money(self, column: str) -> pl.Series:
        amounts = self.numbers(column)
        cents = exact.to_cents(amounts)
        is_finer = ~exact.is_zero(exact.subtract(amounts, cents))
        self.refuse_where(
            is_finer, column, lambda index: f"{exact.plain(amounts[index]):f} is not a whole number of cents"
        )
        return cents

    def records(self) -> "Iterator[Record]":
        """The rows one at a time, for small files."""
        return (Record(self, index, cells) for index, cells in enumerate(self.cells.iter_rows(named=True)))

    def _mapped(
        self, cells: pl.Series, column: str, parse: Callable[[str], object], dtype: pl.DataType | type[pl.DataType]
    ) -> pl.Series:
        texts, values = cells.drop_nulls().unique(maintain_order=True), []
        for text in texts:
            try:
                values.append(parse(text))
            except ValueError as error:
                self.refuse((cells == text).arg_true()[0], column, str(error))
        return cells.replace_strict(texts, pl.Series(values, dtype=dtype), default=None, return_dtype=dtype)

    @cached_property
    def _decimal_mark(self) -> str:
        """One file has one convention, which any unambiguous number in it gives away."""
        columns = self._number_columns
        if "." not in self._doubtful_marks and not any(
            self.cells[c].str.contains(",", literal=True).any() for c in columns
        ):
            return "."
        first: dict[str, tuple[int, str]] = {}
        for column in columns:
            digits = self.cells[column].str.replace_all(r"[eE][-+]?[0-9]+$|[^0-9.,]", "")
            is_ambiguous = digits.str.contains(numbers.AMBIGUOUS)
            shown = {mark: digits.str.contains(numbers.marks_decimals_with(mark)) & ~is_ambiguous for mark in ".,"}
            if "." not in self._doubtful_marks:
                shown["."] |= is_ambiguous & digits.str.contains(".", literal=True)
            for mark, where in {**shown, "?": is_ambiguous}.items():
                if where.any():
                    first.setdefault(mark, (where.arg_true()[0], column))
        if "." in first and "," in first:
            (index, column), (other, other_column) = first[","], first["."]
            comma, point = quoted(self.cells[column][index]), quoted(self.cells[other_column][other])
            cause = f"{comma} has a decimal comma, but {point} in row {self.row_numbers[other]} has a decimal point"
            self.refuse(index, column, cause)
        if self._doubtful_marks and first.keys() == {"?"}:
            index, column = first["?"]
            cause = "is ambiguous: no other number shows whether the mark is for decimals or for thousands"
            self.refuse(index, column, f"{quoted(self.cells[column][index])} {cause}. Add a decimal to it")
        return "," if "," in first else "."


class Record:
    def __init__(self, sheet: Sheet, index: int, cells: Mapping[str, str | None]) -> None:
        self.sheet, self.index, self._cells = sheet, index, cells
        self.place = Place(sheet.source, sheet.row_numbers[index])

    def refuse(self, column: str | None, cause: str) -> NoReturn:
        self.sheet.refuse(self.index, column, cause)

    def optional(self, column: str, parse: Callable[[str], T]) -> T | None:
        try:
            return None if (text := self._cells.get(column)) is None else parse(text)
        except ValueError as error:
            self.refuse(column, str(error))

    def required(self, column: str, parse: Callable[[str], T]) -> T:
        value = self.optional(column, parse)
        return self.refuse(column, "the cell is empty") if value is None else value


class Place:
    """Where a record came from, so that a later check can refuse it by file and row."""

    def __init__(self, source: str, row: int) -> None:
        self.source, self.row = source, row

    def refuse(self, column: str | None, cause: str) -> NoReturn:
        raise FileRefused(self.source, f"{cause}.", row=self.row, column=column)


def once_each(items: Iterable[tuple[Record, T]], column: str, identity: Callable[[T], str]) -> Iterator[T]:
    """Pass over a row that repeats an earlier one, and refuse one that contradicts it."""
    seen: dict[str, tuple[Record, T]] = {}
    for record, item in items:
        first, earlier = seen.setdefault(identity(item), (record, item))
        if first is record:
            yield item
        elif earlier != item:
            record.refuse(column, f"{identity(item)} is also in row {first.place.row}, with other details")
