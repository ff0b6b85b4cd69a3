from settlements.rules.errors import Refusal


class FileRefused(Refusal):
    def __init__(self, source: str, cause: str, *, row: int | None = None, column: str | None = None) -> None:
        place = [source, *([f"row {row}"] if row else []), *([f"column {column}"] if column else [])]
        super().__init__(f"{', '.join(place)}: {cause}")


class NotAnInput(FileRefused):
    """The file or sheet has none of the layouts that settlement reads."""

    resembles_an_input = False


class NearMiss(NotAnInput):
    """The header is that of a known layout, less a column that it needs."""

    resembles_an_input = True


def quoted(text: str) -> str:
    """A user's text, safe and short enough for a message."""
    return repr(text if len(text) <= 40 else f"{text[:40]}...")
