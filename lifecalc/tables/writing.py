"""CSV and XLSX in which text never becomes a formula, and which read back as the same values."""

import csv
import io
import math
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import IO, Any

from lifecalc.tables.cells import NEEDS_GUARD
from lifecalc.tables.errors import TableError

Row = Sequence[object]
SHEET_ROWS = 1_048_576


def safe_text(value: str) -> str:
    """Text with an apostrophe before it where a spreadsheet would run it. `cells.text` takes that off again.

    >>> safe_text("=1+1"), safe_text("P-101")
    ("'=1+1", 'P-101')
    """
    return "'" + value if NEEDS_GUARD.match(value) else value


def cell_text(value: object) -> str:
    """Any value as a CSV cell. Numbers keep every digit, and times their offset.

    >>> [cell_text(value) for value in (None, True, -2.5, 3.0, 1e-05, float("nan"), date(2026, 4, 13), "-x")]
    ['', 'yes', '-2.5', '3', '0.00001', '', '2026-04-13', "'-x"]
    """
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return _float_text(value)
    if isinstance(value, int | Decimal):
        return str(value)
    if isinstance(value, date):
        return value.isoformat()
    return safe_text(str(value))


def _float_text(value: float) -> str:
    if not math.isfinite(value):
        return ""
    shortest = repr(float(value))
    return format(Decimal(shortest), "f") if "e" in shortest else shortest.removesuffix(".0")


def csv_lines(header: Row, rows: Iterable[Row], *, bom: bool = True) -> Iterator[str]:
    """A CSV file in pieces, for a streamed download. Excel needs the byte-order mark to see UTF-8."""
    yield ("\ufeff" if bom else "") + _lines([header])
    remaining = iter(rows)
    while batch := list(islice(remaining, 1000)):
        yield _lines(batch)


def _lines(rows: list[Row]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer).writerows(map(cell_text, row) for row in rows)
    return buffer.getvalue()


def write_csv(path: Path, header: Row, rows: Iterable[Row]) -> None:
    """With no byte-order mark, which a script would read as part of the first column's name."""
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines(csv_lines(header, rows, bom=False))


def write_workbook(target: Path | IO[bytes], sheets: Iterable[tuple[str, Row, Iterable[Row]]]) -> None:
    """One sheet for each (name, header, rows). Times are written as text, since a workbook has no offsets."""
    from openpyxl import Workbook
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    for name, header, rows in sheets:
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        for number, title in enumerate(header, 1):
            sheet.column_dimensions[get_column_letter(number)].width = max(14, len(str(title)) + 3)
        sheet.append([_sheet_value(title) for title in header])
        for number, row in enumerate(rows, 2):
            if number > SHEET_ROWS:
                for unfinished in book.worksheets:
                    unfinished.close()
                raise TableError(f"{name} has more rows than a sheet can hold ({SHEET_ROWS:,}). Use CSV files.")
            sheet.append([_sheet_value(value) for value in row])
    book.save(target)


_NOT_IN_XML = dict.fromkeys([*range(9), 11, 12, *range(14, 32), 0xFFFE, 0xFFFF], " ")


def _sheet_value(value: object) -> Any:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return value if math.isfinite(value) else None
    return cell_text(value).translate(_NOT_IN_XML) or None
