"""Open a file by its content, through any zip archives, down to its grids."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import PurePosixPath

from settlements.readers import bank_statements, delimited, limits, markup, workbooks
from settlements.readers.errors import FileRefused, NotAnInput
from settlements.readers.grids import Grid

_DAMAGED = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Part:
    """One table of a file: a worksheet, an archive's member, or the file itself."""

    readings: list[Grid]
    is_worksheet: bool = False
    member: str = ""


@dataclass(frozen=True)
class BankStatement:
    source: str
    text: bytes


class Opener:
    def __init__(self, encoding: str | None, warn: Callable[[str], None]) -> None:
        self._encoding, self._warn = encoding, warn
        self._bytes_left, self._members_left = limits.EXPANDED_BYTES, limits.ARCHIVE_MEMBERS

    def parts(self, source: str, data: bytes, member: str = "", depth: int = 0) -> Iterator[Part | BankStatement]:
        if data.startswith(_OLD_WORKBOOK):
            raise NotAnInput(source, "an XLS or password-protected workbook is not read. Save it as XLSX or CSV.")
        if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            try:
                yield from self._unzipped(source, data, member, depth)
            except _DAMAGED as error:
                raise FileRefused(source, f"the archive is damaged or encrypted ({error}).") from None
            return
        text = delimited.as_utf8(source, data, self._encoding, self._warn)
        if not text or text.isspace():
            raise NotAnInput(source, "the file is empty.")
        if bank_statements.is_statement(text):
            yield BankStatement(source, text)
        elif markup.is_markup(text):
            yield Part([markup.read(source, text)], member=member)
        else:
            yield Part(delimited.readings(source, text), member=member)

    def _unzipped(self, source: str, data: bytes, member: str, depth: int) -> Iterator[Part | BankStatement]:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            self._count(source, archive)
            if workbooks.is_workbook(archive):
                yield from (
                    Part([grid], is_worksheet=True, member=member)
                    for grid in workbooks.sheets(source, data, self._warn)
                )
                return
            if depth == limits.ARCHIVE_DEPTH:
                raise FileRefused(source, f"archives are nested more than {limits.ARCHIVE_DEPTH} deep.")
            for entry in archive.infolist():
                path = PurePosixPath(entry.filename)
                if not (entry.is_dir() or path.name.startswith(".") or path.name in ("Thumbs.db", "desktop.ini")):
                    with archive.open(entry) as file:
                        content = file.read(entry.file_size)
                    yield from self.parts(f"{source}, member {path}", content, path.name, depth + 1)

    def _count(self, source: str, archive: zipfile.ZipFile) -> None:
        """zipfile gives no more bytes than an entry declares, so the declared sizes can be trusted."""
        entries = archive.infolist()
        self._members_left -= len(entries)
        self._bytes_left -= sum(entry.file_size for entry in entries)
        if self._members_left < 0:
            raise FileRefused(source, f"the archive has more than {limits.ARCHIVE_MEMBERS:,} members.")
        if self._bytes_left < 0:
            raise FileRefused(source, f"it expands past the limit of {limits.EXPANDED_BYTES // limits.MIB} MiB.")
        if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
            raise FileRefused(source, "only stored and deflated zip members are read.")
