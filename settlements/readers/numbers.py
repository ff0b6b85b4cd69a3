"""Numbers as people and spreadsheets write them, read exactly."""

import re
from decimal import ROUND_HALF_UP, Decimal

from settlements.readers import limits
from settlements.readers.errors import quoted
from settlements.rules.exact import INPUT_SCALE

PLAIN = rf"^-?(?:[0-9]{{1,{limits.DIGITS_BEFORE_POINT}}}(?:\.[0-9]{{1,{INPUT_SCALE}}})?|\.[0-9]{{1,{INPUT_SCALE}}})$"
"""What a column cast reads without rounding."""
AMBIGUOUS = r"^[1-9][0-9]{0,2}[.,][0-9]{3}$"
"""A thousand and more in one convention, one and a bit in the other."""

_STEP = Decimal(1).scaleb(-INPUT_SCALE)
_DECORATED = re.compile(r"(?P<open>\()?(?P<sign>[-+])?(?P<digits>[0-9.,_]+)(?P<power>e[-+]?[0-9]{1,3})?(?P<end>[-)])?")


def marks_decimals_with(mark: str) -> str:
    """A pattern for digits and separators that show `mark` to be the decimal mark, unless they are `AMBIGUOUS`."""
    other = "," if mark == "." else "."
    return rf"^[0-9{other}]*[{mark}][0-9]*$|^[0-9]{{1,3}}(?:[{other}][0-9]{{3}}){{2,}}$"


def parse(text: str, decimal_mark: str = ".") -> Decimal:
    """Read `$1,234.50`, `(12.00)`, `1 234,5`, `12-` and `1.5E-05`. Raises `ValueError` with the cause."""
    bare = re.sub(r"(?<=[0-9])[\s'\u2019](?=[0-9])", "_", text.lower())
    bare = re.sub(r"[\s$]|usd", "", bare).replace("\u2212", "-").replace("\u2013", "-")
    if bare == "-" and "$" in text:
        return Decimal(0)
    found = _DECORATED.fullmatch(bare[:80]) if len(bare) <= 80 else None
    if not found or bool(found["open"]) != (found["end"] == ")") or (found["sign"] and found["end"]):
        raise ValueError(f"{quoted(text)} is not a number")
    whole, _, fraction = found["digits"].partition(decimal_mark)
    is_grouped_well = re.fullmatch(r"[0-9]*|[1-9][0-9]{0,2}(?:[.,_][0-9]{3})+", whole)
    if not is_grouped_well or not re.fullmatch("[0-9]*", fraction) or not whole + fraction:
        raise ValueError(f"{quoted(text)} is not a number in a file whose decimal mark is '{decimal_mark}'")
    number = Decimal(f"{re.sub('[^0-9]', '', whole) or 0}.{fraction or 0}{found['power'] or ''}")
    number = _within_limits(number, text)
    return -number if found["sign"] == "-" or found["end"] else number


def _within_limits(number: Decimal, text: str) -> Decimal:
    if number >= 10**limits.DIGITS_BEFORE_POINT:
        raise ValueError(f"{quoted(text)} has more than {limits.DIGITS_BEFORE_POINT} digits before the decimal mark")
    kept = number.quantize(_STEP, ROUND_HALF_UP)
    # A binary float is off in its sixteenth digit or so: 0.30000000000000004 means 0.3.
    if abs(number - kept) > max(number, Decimal(10)) * Decimal("1e-14"):
        raise ValueError(f"{quoted(text)} has more than {INPUT_SCALE} decimals")
    return kept


def parse_whole(text: str) -> int:
    if not (found := re.fullmatch(r"\+?([0-9]{1,6})(?:[.,]0{0,2})?", text)):
        raise ValueError(f"{quoted(text)} is not a whole number")
    return int(found[1])
