"""The language that charge types are written in. One expression is both evaluated and displayed."""

from settlements.rules.formula.arithmetic import Expression, maximum, minimum
from settlements.rules.formula.shapes import AtSink, ByPointType, SumIntervals, SumOver, Term
from settlements.rules.formula.sharing import MarketTotal, ProRata, Spread
from settlements.rules.formula.variables import Determinant, Flag, Price, Quantity

__all__ = [
    "AtSink",
    "ByPointType",
    "Determinant",
    "Expression",
    "Flag",
    "MarketTotal",
    "Price",
    "ProRata",
    "Quantity",
    "Spread",
    "SumIntervals",
    "SumOver",
    "Term",
    "maximum",
    "minimum",
]
