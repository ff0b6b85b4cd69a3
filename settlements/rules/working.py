"""One amount's formula, with its own numbers in it."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

import polars as pl

from settlements.rules import exact, tables
from settlements.rules.charge_type import ChargeType
from settlements.rules.formula import (
    AtSink,
    ByPointType,
    Determinant,
    Expression,
    MarketTotal,
    Price,
    ProRata,
    Spread,
    SumIntervals,
    SumOver,
    Term,
)
from settlements.rules.formula.arithmetic import Call, Infix, Negative
from settlements.rules.formula.workspace import Workspace
from settlements.rules.inputs import Value
from settlements.rules.intervals import Grain
from settlements.rules.tables import KEYS

_SHOWN = Decimal("1E-10")


class Step(NamedTuple):
    name: str
    formula: str
    numbers: str
    value: str


@dataclass(frozen=True)
class Working:
    keys: tuple[str, ...]
    steps: list[Step]
    """The amount before rounding, then each name in it that is worked out rather than given."""
    inputs: list[Value]
    spare_cents: Decimal
    amount: Decimal


def workings(charge_type: ChargeType, space: Workspace, interval: int) -> list[Working]:
    """One for each location, and each adjustment, at which the charge type has a series."""
    amounts, by_formula, found = charge_type.table(space), charge_type.formula.active_rows(space).height, []
    for number in range(amounts.rows.height):
        row, writer = amounts.rows[number], _Writer(space)
        formula = charge_type.formula if number < by_formula else charge_type.adjustment
        place = _Place(row, charge_type.grain, interval - 1)
        writer.step(charge_type.code, formula, place)
        spare = charge_type.spare_cents
        spare_cents = writer.value(spare, place) if spare and space.is_partial else None
        amount = amounts.values[number * amounts.width + interval - 1]
        steps = list(dict.fromkeys(writer.steps))
        found.append(Working(row.row(0), steps, list(dict.fromkeys(writer.inputs)), spare_cents or exact.ZERO, amount))
    return found


@dataclass(frozen=True)
class _Place:
    row: pl.DataFrame
    grain: Grain
    index: int


def _number(value: Decimal | None) -> str:
    """A price that is not given can only have been multiplied by zero."""
    if value is None:
        return "?"
    rounded = exact.plain(value.quantize(_SHOWN))
    return f"{rounded:f}" if rounded == value else f"{rounded:f}\u2026"


class _Writer:
    def __init__(self, space: Workspace) -> None:
        self.space = space
        self.steps: list[Step] = []
        self.inputs: list[Value] = []

    def step(self, name: str, formula: Expression, place: _Place) -> str:
        if isinstance(formula, ByPointType):
            formula = formula.cases[self.space.inputs.point_type(place.row["point"][0])]
        position, value = len(self.steps), _number(self.value(formula, place))
        numbers = self._write(formula.operands[0] if isinstance(formula, Spread) else formula, place)
        shown = f"spread({numbers})" if isinstance(formula, Spread) else numbers
        self.steps.insert(position, Step(name, str(formula), shown, value))
        return value

    def value(self, expression: Expression, place: _Place) -> Decimal | None:
        value: Decimal | None = expression.table_at(self.space, place.row).values[self._index(expression, place)]
        return value

    def _index(self, expression: Expression, place: _Place) -> int:
        return place.index * self.space.count(expression.grain) // self.space.count(place.grain)

    def _write(self, expression: Expression, place: _Place) -> str:
        operands = expression.operands
        match expression:
            case Infix(symbol=symbol, precedence=precedence):
                left, right = self._part(operands[0], place, precedence), self._part(operands[1], place, precedence + 1)
                return f"{left} {symbol} {right}"
            case Call(symbol=symbol):
                return f"{symbol}({', '.join(self._write(operand, place) for operand in operands)})"
            case Negative():
                return f"-{self._part(operands[0], place, 2)}"
            case ProRata():
                pot, weight, total = (self._part(*each) for each in zip(operands, [place] * 3, (2, 3, 3), strict=True))
                return f"{pot} * {weight} / {total}"
            case AtSink():
                return self._write(operands[0], replace(place, row=place.row.with_columns(point="sink")))
            case SumOver() | SumIntervals():
                terms = [self._part(operands[0], each, 2) for each in self._terms(expression, place)]
                return f"({' + '.join(terms)})" if len(terms) > 1 else "".join(terms) or "0"
            case Term(name=name):
                return self.step(name, operands[0], place)
            case Spread() | ByPointType():
                return self.step("", expression, place)
            case Determinant():
                return self._determinant(expression, place)
        return _number(self.value(expression, place))

    def _part(self, expression: Expression, place: _Place, precedence: int) -> str:
        text = self._write(expression, place)
        is_negative_number = text.startswith("-") and expression.precedence == 3
        return f"({text})" if expression.precedence < precedence or is_negative_number else text

    def _terms(self, total: SumOver | SumIntervals, place: _Place) -> list[_Place]:
        term = total.operands[0]
        if isinstance(total, SumIntervals):
            count = self.space.count(term.grain) // self.space.count(total.grain)
            return [_Place(place.row, term.grain, self._index(total, place) * count + each) for each in range(count)]
        rows = term.active_rows(self.space)
        for key in total.keys:
            rows = rows.filter(pl.col("sink" if total.sink_as_point and key == "point" else key) == place.row[key][0])
        return [replace(place, row=rows[number]) for number in range(rows.height)]

    def _determinant(self, determinant: Determinant, place: _Place) -> str:
        index, value = self._index(determinant, place), self.value(determinant, place)
        given = self.space.inputs.series.get(determinant.name) or tables.Table.empty(1)
        is_here = (pl.col(key) == place.row[key][0] for key in determinant.keys)
        series = given.rows.with_row_index().filter(True, *is_here).select("index", *KEYS).rows()
        parts = [
            Value(determinant.name, tuple(keys), index + 1, part)
            for number, *keys in series
            if (part := given.values[number * given.width + index]) is not None
        ]
        self.inputs += parts
        is_derived = not (series if isinstance(determinant, Price) else parts)
        if determinant.otherwise and is_derived and value and not isinstance(determinant, MarketTotal):
            self.step(determinant.name, determinant.otherwise, place)
        return _number(value)
