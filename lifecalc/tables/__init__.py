"""Tables as people save them: CSV, TSV and XLSX in any usual encoding, delimiter and spelling.

Opening. `open_tables(source)` gives one `Table` for a text file, and one for each visible, filled sheet of a
workbook. `source` is a path, bytes or a seekable binary file. Pass `known=`, a test for the column names that you
expect, and the header is found by them; without it the header is found by its shape. Whatever cannot be read raises
`TableError`, whose text is for the user.

>>> data = b"Pump log\\n\\nTime;Speed\\n;rpm\\n13.04.2026 06:00;1.480,5\\nTotal;1.480,5\\n"
>>> table = open_tables(data, name="pump.csv")[0]
>>> table.header, table.units, table.find("speed")
(['Time', 'Speed'], ['', 'rpm'], 1)

Rows. `table.blocks()` streams `Block`s of a few thousand rows, as often as you call it, with memory flat for text
files. Empty rows, comments, repeated headers and totals are left out, and `table.notes` says what was left out or
assumed. `block.numbers` are the row numbers that a spreadsheet shows, `block.column(i)` is a list of raw cells, and
`block.progress` runs from 0 to 1. `table.rows()` gives `(number, cells)` one by one. Pass a cell through `text()` to
trim it.

Columns. A format is decided once per column. `NumberColumn` and `TimeColumn` turn a block into NumPy arrays, with NaN
for a missing cell, and a list of `Fault`s (row, column, message) for cells that cannot be read, which are NaN too.
Where the whole file leaves the format open they raise `Ambiguous`, which names the option that settles it, and its
choices.

>>> speed, time = NumberColumn(table, 1, decimal=None), TimeColumn(table, 0, date_order=None)
>>> block = next(table.blocks())
>>> list(block.numbers), speed.read(block)
([5], (array([1480.5]), []))
>>> times, faults = time.read(block)
>>> from zoneinfo import ZoneInfo
>>> times.utc(ZoneInfo("Europe/Paris")).seconds.tolist(), times.date_only.tolist()
([1776052800.0], [False])

`NumberColumn(..., durations=True)` also reads `1234:30` as hours. `Times.utc` says which wall-clock times were
repeated or skipped by a clock change. `parse_boolean` reads yes and no. `split_unit` parts `C (kN)` into name and
unit, and `fold` makes names comparable.

Writing. `lifecalc.tables.writing` has `csv_lines`, `write_csv` and `write_workbook`: text never becomes a formula,
and reads back here as the same text.
"""

from lifecalc.tables.cells import fold, is_missing, parse_boolean, split_unit, text
from lifecalc.tables.columns import NumberColumn, TimeColumn
from lifecalc.tables.errors import Ambiguous, Fault, Limits, TableError
from lifecalc.tables.opening import SUFFIXES, Source, open_tables
from lifecalc.tables.table import Block, Table
from lifecalc.tables.times import Instants, Times

__all__ = [
    "SUFFIXES",
    "Ambiguous",
    "Block",
    "Fault",
    "Instants",
    "Limits",
    "NumberColumn",
    "Source",
    "Table",
    "TableError",
    "TimeColumn",
    "Times",
    "fold",
    "is_missing",
    "open_tables",
    "parse_boolean",
    "split_unit",
    "text",
]
