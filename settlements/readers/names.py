"""Identifiers and short texts. Each parser raises `ValueError` with the cause."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import TypeVar

from settlements.readers.errors import quoted
from settlements.readers.sheet import normalised

T = TypeVar("T")

PARTICIPANT_ID = r"^[A-Za-z0-9][A-Za-z0-9_-]{0,31}$"
PARTICIPANT_ID_RULE = "up to 32 letters, digits, _ and -"
KEY = r"^[A-Za-z0-9_][A-Za-z0-9_ .:/&#()+-]{0,63}$"
KEY_RULE = "up to 64 unaccented letters, digits, spaces and _.:/&#()+-, starting with a letter or digit"
NAME_LENGTH = 200


def matching(pattern: str, rule: str) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if not re.fullmatch(pattern, text):
            raise ValueError(f"{quoted(text)} is not {rule}")
        return text

    return parse


participant_id = matching(PARTICIPANT_ID, f"an identifier of {PARTICIPANT_ID_RULE}")
point_name = matching(KEY, f"a name of {KEY_RULE}")


def long_line(text: str) -> str:
    return one_line(text, 20 * NAME_LENGTH)


def one_line(text: str, limit: int = NAME_LENGTH) -> str:
    line = unicodedata.normalize("NFC", " ".join(text.split()))
    if len(line) > limit or any(unicodedata.category(character) in ("Cc", "Cs", "Cn") for character in line):
        raise ValueError(f"{quoted(text)} is over {limit} characters or holds a control character")
    return line


def one_of(choices: Mapping[str, T]) -> Callable[[str], T]:
    by_spelling = {normalised(spelling): choice for spelling, choice in choices.items()}

    def parse(text: str) -> T:
        if normalised(text) not in by_spelling:
            raise ValueError(f"{quoted(text)} is not one of {', '.join(choices)}")
        return by_spelling[normalised(text)]

    return parse
