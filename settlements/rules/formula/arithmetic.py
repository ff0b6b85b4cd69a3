"""The expression itself, and its arithmetic."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import TypeAlias

import polars as pl

from settlements.rules import exact, tables
from settlements.rules.formula.workspace import Workspace
from settlements.rules.intervals import Grain
from settlements.rules.tables import Table

Operand: TypeAlias = "Expression | Decimal | int"


class Expression(ABC):
    """A value for every combination of its keys and every interval of its grain."""

    keys: tuple[str, ...]
    grain: Grain
    precedence = 3
    """How tightly the written form binds: 1 for a sum, 2 for a product, 3 for a name or a call."""

    def __init__(self, *operands: "Expression") -> None:
        self.operands = operands
        self.keys = tables.in_order(key for operand in operands for key in operand.keys)
        self.grain = Grain.finest(*(operand.grain for operand in operands))

    @abstractmethod
    def __str__(self) -> str: ...

    @abstractmethod
    def values(self, space: Workspace, rows: pl.DataFrame) -> pl.Series:
        """Every interval of each of `rows` in turn, or one value that holds for all of them."""

    def active_rows(self, space: Workspace) -> pl.DataFrame:
        """The keys at which some quantity in the expression is not zero. Only these are worked out."""
        return tables.distinct(*(operand.active_rows(space) for operand in self.operands if operand.keys == self.keys))

    def why_unknown(self, space: Workspace, row: pl.DataFrame, interval: int) -> str:
        """Name the cause of an unknown value in one row and interval."""
        own, cause = space.count(self.grain), f"{self} has no value in {space.name_interval(self.grain, interval)}"
        for operand in self.operands:
            theirs = space.count(operand.grain)
            values = operand.table_at(space, row).values
            first = interval * theirs // own
            for index in range(first, max(first + 1, (interval + 1) * theirs // own)):
                if values[index] is None:
                    return operand.why_unknown(space, row, index)
        return cause

    def definition(self) -> str | None:
        """The line that defines this expression, if formulas refer to it by name."""
        return None

    def parts(self) -> "tuple[Expression, ...]":
        """The operands that are written out with this expression."""
        return self.operands

    def table_at(self, space: Workspace, rows: pl.DataFrame) -> Table:
        width = space.count(self.grain)
        if not rows.height:
            return Table.empty(width)
        return Table(rows, exact.repeated(self.values(space, rows), rows.height * width), width)

    def table(self, space: Workspace) -> Table:
        return self.table_at(space, self.active_rows(space))

    def values_in(self, grain: Grain, space: Workspace, rows: pl.DataFrame) -> pl.Series:
        """The values at a finer grain: an hourly value holds in each of its quarter hours."""
        values = self.values(space, rows)
        if len(values) == 1:
            return values
        return tables.each_repeated(values, space.count(grain) // space.count(self.grain))

    def walk(self) -> "Iterator[Expression]":
        """This expression and everything that it reads, however indirectly."""
        yield self
        for operand in self.operands:
            yield from operand.walk()

    def bracketed(self, precedence: int) -> str:
        return str(self) if self.precedence >= precedence else f"({self})"

    def __add__(self, other: Operand) -> "Expression":
        return Infix("+", self, _lift(other))

    def __sub__(self, other: Operand) -> "Expression":
        return Infix("-", self, _lift(other))

    def __mul__(self, other: Operand) -> "Expression":
        return Infix("*", self, _lift(other))

    def __truediv__(self, other: Operand) -> "Expression":
        return Infix("/", self, _lift(other))

    def __neg__(self) -> "Expression":
        return Negative(self)


class Constant(Expression):
    def __init__(self, value: Decimal | int) -> None:
        super().__init__()
        self.value = value

    def __str__(self) -> str:
        return str(self.value)

    def values(self, space: Workspace, rows: pl.DataFrame) -> pl.Series:
        return exact.constant(self.value)


class Negative(Expression):
    precedence = 2

    def __str__(self) -> str:
        return f"-{self.operands[0].bracketed(2)}"

    def values(self, space: Workspace, rows: pl.DataFrame) -> pl.Series:
        return -self.operands[0].values(space, rows)


_FUNCTIONS: dict[str, Callable[[pl.Series, pl.Series], pl.Series]] = {
    "+": exact.add,
    "-": exact.subtract,
    "*": exact.multiply,
    "/": exact.divide,
    "max": exact.larger,
    "min": exact.smaller,
}


class Call(Expression):
    def __init__(self, symbol: str, left: Expression, right: Expression) -> None:
        super().__init__(left, right)
        self.symbol = symbol

    def __str__(self) -> str:
        return f"{self.symbol}({self.operands[0]}, {self.operands[1]})"

    def values(self, space: Workspace, rows: pl.DataFrame) -> pl.Series:
        return _FUNCTIONS[self.symbol](*(operand.values_in(self.grain, space, rows) for operand in self.operands))


class Infix(Call):
    def __init__(self, symbol: str, left: Expression, right: Expression) -> None:
        super().__init__(symbol, left, right)
        self.precedence = 1 if symbol in "+-" else 2

    def __str__(self) -> str:
        left, right = self.operands
        return f"{left.bracketed(self.precedence)} {self.symbol} {right.bracketed(self.precedence + 1)}"


def maximum(left: Operand, right: Operand) -> Expression:
    return Call("max", _lift(left), _lift(right))


def minimum(left: Operand, right: Operand) -> Expression:
    return Call("min", _lift(left), _lift(right))


def _lift(operand: Operand) -> Expression:
    if isinstance(operand, float):
        raise TypeError(f"{operand} is a float; write it as a Decimal.")
    return operand if isinstance(operand, Expression) else Constant(operand)
