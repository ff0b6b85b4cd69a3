"""What one file may ask of the machine. docs/file-formats.md states each limit."""

MIB = 2**20

FILE_BYTES = 256 * MIB
MARKUP_BYTES = 64 * MIB
"""XML and JSON, which take far more memory than their size."""
EXPANDED_BYTES = 512 * MIB
"""Everything inside an archive or workbook together, at any depth."""
ARCHIVE_MEMBERS = 5000
ARCHIVE_DEPTH = 2
COLUMNS = 200
ROWS = 6_000_000
CELLS = 60_000_000
SHEET_CELLS = 20_000_000
"""A worksheet's last row times its last column: reading it takes memory for the empty cells too."""
INTERVALS = 30_000_000
"""Series times their intervals, given or not."""
ROWS_ABOVE_HEADER = 50
DIGITS_BEFORE_POINT = 12
