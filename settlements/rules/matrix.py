"""The Charge Type Matrix, and how it changes from one rulebook to the next (9.15.1)."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from settlements.rules.charge_type import ChargeType, Market
from settlements.rules.rulebooks import Rulebook, Timeline

NOTICE = timedelta(days=10)


class Row(NamedTuple):
    code: str
    market: str
    section: str
    description: str
    formula: str
    source: str


def rows(rulebooks: Iterable[Rulebook]) -> list[Row]:
    return [
        Row(ours.code, ours.market, ours.section, ours.description, "; ".join(ours.written_out()), ours.source)
        for ours in dict.fromkeys(ours for rulebook in rulebooks for ours in _in_order(rulebook))
    ]


def published(timeline: Timeline, today: date) -> list[Row]:
    """Those in force, and those that are coming."""
    return rows([timeline.on(today), *(rulebook for first_day, rulebook in timeline.periods if first_day > today)])


def _in_order(rulebook: Rulebook) -> list[ChargeType]:
    return [ours for market in Market for ours in rulebook.charge_types_of(market)]


class Change(NamedTuple):
    first_day: date
    rulebook: str
    added: tuple[str, ...]
    removed: tuple[str, ...]
    """A charge type whose formula changes is in both."""


def changes(timeline: Timeline) -> Iterator[Change]:
    for (_, old), (first_day, new) in pairwise(timeline.periods):
        added, removed = (
            tuple(ours.code for ours in _in_order(one) if ours not in other.charge_types)
            for one, other in ((new, old), (old, new))
        )
        if added or removed:
            yield Change(first_day, new.name, added, removed)
