"""An open table, streamed in blocks of rows."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from operator import itemgetter

from lifecalc.tables.cells import fold, split_unit, text
from lifecalc.tables.errors import Fault, Limits, TableError
from lifecalc.tables.layout import TOTALS_LABEL, Layout, filled, is_comment, is_totals
from lifecalc.tables.plain import PlainRows

BLOCK_ROWS = 4096
# Lists of raw records, none left out, each with the share of the file that has been read.
Records = Callable[[], Iterator[tuple[Sequence[list[str]], float]]]
OnFault = Callable[[Fault], None]

# A row of these alone is empty, or a rule drawn across the table.
_NOTHING = " \t\r\n\0\x1a\xa0\ufeff\u200b-–—=`"
_ODD_FIRST_CELL = re.compile(rf"\n(?=[-–—=`\s#\x1a\0tsgam])(?:[-–—=`\s#\x1a\0]|{TOTALS_LABEL}\s)", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Block:
    """Rows of data, each at least as wide as the header."""

    numbers: Sequence[int]
    rows: Sequence[list[str]]
    progress: float

    def __len__(self) -> int:
        return len(self.rows)

    def column(self, index: int) -> list[str]:
        return self.rows.column(index) if isinstance(self.rows, PlainRows) else list(map(itemgetter(index), self.rows))


@dataclass
class Table:
    """`name` is the sheet's name or the file's stem; `label` says which file and sheet, for messages."""

    name: str
    label: str
    layout: Layout
    records: Records
    limits: Limits
    delimiter: str | None = None
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        if len(self.header) > self.limits.columns:
            raise TableError(f"There are {len(self.header):,} columns; the limit is {self.limits.columns:,}.")

    @property
    def header(self) -> list[str]:
        """The column names. A file without a header has 'column 1', 'column 2' and so on."""
        return self.layout.header

    @property
    def units(self) -> list[str]:
        """For each column, the unit in the row under the header, or ''."""
        return self.layout.units

    @property
    def has_header(self) -> bool:
        return self.layout.header_row is not None

    def find(self, name: str) -> int | None:
        """The column of that name: as it is written, else in any case and spacing, else without its unit."""
        spellings: list[Callable[[str], str]] = [text, fold, lambda title: fold(split_unit(title)[0])]
        for spelling in spellings:
            wanted = spelling(name)
            found = [index for index, title in enumerate(self.header) if wanted and spelling(title) == wanted]
            if len(found) > 1:
                titles = " and ".join(f"'{self.header[index]}'" for index in found)
                raise TableError(f"'{name}' fits more than one column: {titles}. Give the full name, or rename one.")
            if found:
                return found[0]
        return None

    def rows(self, on_fault: OnFault | None = None) -> Iterator[tuple[int, list[str]]]:
        for block in self.blocks(on_fault):
            yield from zip(block.numbers, block.rows, strict=True)

    def blocks(self, on_fault: OnFault | None = None) -> Iterator[Block]:
        """The data. A row with more cells than the header goes to `on_fault`; without one it raises TableError."""
        read = 0
        for records, progress in self.records():
            skip = max(0, self.layout.rows_before_data - read)
            numbers = range(read + skip + 1, read + len(records) + 1)
            read += len(records)
            if read - self.layout.rows_before_data > self.limits.rows:
                raise TableError(f"There are more than {self.limits.rows:,} rows, which is the limit. Split the file.")
            block = Block(numbers, records[skip:], progress)
            if block and not self._is_clean(block):
                block = self._sift(block, on_fault)
            if block:
                yield block

    def _is_clean(self, block: Block) -> bool:
        rows = block.rows
        if ({rows.width} if isinstance(rows, PlainRows) else set(map(len, rows))) != {len(self.header)}:
            return False
        cells = block.column(0)
        # Tags repeat, and the search is slow on those that begin as a word for totals does.
        firsts = "\n" + "\n".join(set(cells) if cells[0][:1].isalpha() else cells) + "\n"
        return not _ODD_FIRST_CELL.search(firsts) and f"{self.header[0]}\n" not in firsts

    def _sift(self, block: Block, on_fault: OnFault | None) -> Block:
        width = len(self.header)
        numbers, rows = [], []
        for number, row in zip(block.numbers, block.rows, strict=True):
            if not self._is_data(number, row):
                continue
            if len(row) > width and filled(row[width:]):
                self._too_wide(number, row, on_fault)
                continue
            numbers.append(number)
            rows.append(row if len(row) >= width else row + [""] * (width - len(row)))
        return Block(numbers, rows, block.progress)

    def _is_data(self, number: int, row: list[str]) -> bool:
        if not "".join(row).strip(_NOTHING):
            return False
        if text(row[0]) == self.header[0] and len(self.header) > 1 and filled(row) == filled(self.header):
            return False
        kind = "a comment" if is_comment(row, len(self.header)) else "totals" if is_totals(row, self.layout) else ""
        if kind and len(self.notes) < 20 and (note := f"Row {number} was left out as {kind}.") not in self.notes:
            self.notes.append(note)
        return not kind

    def _too_wide(self, number: int, row: list[str], on_fault: OnFault | None) -> None:
        remedy = "Put quotes around a value that holds the separator" if self.delimiter else "Name every column"
        fault = Fault(number, "", f"It has {len(row)} cells, but the header has {len(self.header)}. {remedy}.")
        if on_fault is None:
            raise TableError(str(fault))
        on_fault(fault)
