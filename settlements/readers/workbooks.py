"""XLSX workbooks."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator

import fastexcel
import polars as pl

from settlements.readers import grids, limits
from settlements.readers.errors import FileRefused
from settlements.readers.grids import Grid
from settlements.rules.exact import INPUT_SCALE

_ERROR_CELL = re.compile(rb'<(?:\w+:)?c\s[^>]*\bt="e"[^>]*>')
_CELL_NAME = r"""\br=["']([A-Za-z]+)(\d+)["']"""


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return "xl/workbook.xml" in archive.namelist()


def sheets(source: str, data: bytes, warn: Callable[[str], None]) -> Iterator[Grid]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in archive.namelist():
            if not name.endswith((".rels", "sharedStrings.xml")):
                _check_cells(source, archive.read(name))
    try:
        workbook = fastexcel.read_excel(data)
        for name in workbook.sheet_names:
            as_text = workbook.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
            if as_text.visible != "visible":
                warn(f"Passed over {source}, sheet {name}: it is hidden.")
                continue
            as_numbers = workbook.load_sheet(name, header_row=None, skip_rows=0, dtypes="float")
            cells = _cells(as_text.to_polars(), as_numbers.to_polars())
            grids.check_size(source, cells.height, cells.width)
            if cells.height:
                yield Grid.of(f"{source}, sheet {name}", cells)
    except fastexcel.FastExcelError as error:
        raise FileRefused(source, f"the workbook is damaged ({str(error).splitlines()[0]}).") from None


def _check_cells(source: str, xml: bytes) -> None:
    """Refuse what the workbook reader would not survive, or would read as an empty cell."""
    if b"sheetData" not in xml:
        return
    text = pl.Series([xml.decode(errors="replace")])
    names = text.str.extract_all(_CELL_NAME).explode().drop_nulls().str.extract_groups(_CELL_NAME).struct.unnest()
    if names.height:
        last_letters = max(names["1"].str.to_uppercase().unique(), key=lambda letters: (len(letters), letters))
        columns = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(last_letters[:8])))
        rows = names["2"].str.head(15).cast(pl.Int64).sort()[-1]
        if rows * columns > limits.SHEET_CELLS:
            cause = f"a sheet reaches to cell {last_letters[:8]}{rows}, past the limit of {limits.SHEET_CELLS:,} cells."
            raise FileRefused(source, cause)
    if b't="e"' in xml and (cell := _ERROR_CELL.search(xml)):
        name = re.search(_CELL_NAME, cell[0].decode())
        row, column = (int(name[2]), name[1]) if name else (None, None)
        raise FileRefused(source, "the cell holds a formula error, such as #N/A.", row=row, column=column)


def _cells(texts: pl.DataFrame, numbers: pl.DataFrame) -> pl.DataFrame:
    """As text, a number loses its tenth decimal, so numbers are read a second time as they are stored."""
    columns = []
    for text, number in zip(texts, numbers, strict=True):
        is_cut = (text.cast(pl.Float64, strict=False) != number).fill_null(False)
        if is_cut.any():
            # Fifteen significant digits are all that a spreadsheet keeps; the rest is binary noise.
            exact = [f"{float(f'{value:.15g}'):.{INPUT_SCALE}f}" for value in number.filter(is_cut)]
            text = text.scatter(is_cut.arg_true(), exact)
        columns.append(text)
    return pl.DataFrame(columns)
