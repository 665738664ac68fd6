"""CSV and TSV files."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from functools import partial
from itertools import chain, islice
from pathlib import PurePath
from typing import IO

from lifecalc.tables.encoding import check_encoding, find_encoding
from lifecalc.tables.errors import Limits, TableError
from lifecalc.tables.layout import Known, Layout, filled, find_layout
from lifecalc.tables.plain import split_plain
from lifecalc.tables.table import BLOCK_ROWS, Table

Opener = Callable[[], AbstractContextManager[IO[bytes]]]

# A comma comes last, since it also stands inside the numbers and names of files that are split by the others.
_DELIMITERS = "\t;|,"
_CHUNK = 1 << 18
_LONGEST_LINE = 1 << 20
_SAMPLE_ROWS = 150


def open_delimited(opener: Opener, name: str, known: Known | None, encoding: str | None, limits: Limits) -> Table:
    with opener() as file:
        size = file.seek(0, io.SEEK_END)
        if size > limits.text_bytes:
            raise TableError(f"The file has {size / 1e6:,.0f} MB; the limit is {limits.text_bytes / 1e6:,.0f} MB.")
        encoding, guessed = (check_encoding(encoding), False) if encoding else find_encoding(file)
        head = list(islice(chain.from_iterable(_Lines(file, encoding)), 2 * _SAMPLE_ROWS))
    delimiter, layout = _find_delimiter(head, known)
    records = partial(_records, opener, encoding, delimiter, size)
    notes = [f"Read in the code page {encoding}. If names look wrong, choose another encoding."] if guessed else []
    return Table(PurePath(name).stem, name, layout, records, limits, delimiter, notes)


class _Lines:
    """Decoded lines, a batch at a time. It keeps its own place, so that one file can be read twice at once."""

    def __init__(self, file: IO[bytes], encoding: str) -> None:
        self.file, self.encoding, self.position = file, encoding, 0

    def __iter__(self) -> Iterator[list[str]]:
        rest = ""
        for piece in self._decoded():
            lines = io.StringIO(rest + piece, newline="").readlines()
            rest = lines.pop() if lines else ""
            if len(rest) > _LONGEST_LINE:
                raise TableError("A line is over a million characters long, so this is not a table. Save it as CSV.")
            yield lines
        yield [rest.rstrip("\0\x1a")]

    def _decoded(self) -> Iterator[str]:
        decoder = codecs.getincrementaldecoder(self.encoding)()
        while True:
            self.file.seek(self.position)
            chunk = self.file.read(_CHUNK)
            try:
                piece = decoder.decode(chunk, final=not chunk)
            except UnicodeError:
                message = f"The file is not valid {self.encoding} throughout. Save it as UTF-8, or name its encoding."
                raise TableError(message) from None
            yield piece if self.position else piece.lstrip("\ufeff")
            if not chunk:
                return
            self.position += len(chunk)


def _reader(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _find_delimiter(head: list[str], known: Known | None) -> tuple[str, Layout]:
    declared = re.fullmatch(r'"?sep=([^\s"]|\t)"?\s*', head[0], re.IGNORECASE) if head else None
    if declared:
        head = ["\n", *head[1:]]
    present = [sign for sign in _DELIMITERS if sign == "," or any(sign in line for line in head)]
    best = None
    for delimiter in declared[1] if declared else present:
        try:
            records = list(islice(_reader(head, delimiter), _SAMPLE_ROWS))
        except csv.Error:
            continue
        if layout := find_layout(records, known):
            fits = _fits(layout, records)
            rank = (layout.known_names, fits and len(layout.header) > 1 and layout.header_row is not None, fits)
            if best is None or (*rank, len(layout.header) > 1) > best[0]:
                best = ((*rank, len(layout.header) > 1), delimiter, layout)
    if best is None:
        raise TableError("The file is empty, or holds no table.")
    return _single_column(head, known, best[2]) or best[1:]


def _single_column(head: list[str], known: Known | None, chosen: Layout) -> tuple[str, Layout] | None:
    """One named column of numbers with decimal commas, which would pass for a title above two columns."""
    lines = [line.strip() for line in head if line.strip()]
    if chosen.header_row or len(lines) < 2 or not all(re.fullmatch(r"-?[\d.]+(,\d+)?", line) for line in lines[1:]):
        return None
    layout = find_layout([[line] for line in head], known)
    return (";", layout) if layout and layout.header_row else None


def _fits(layout: Layout, records: list[list[str]]) -> bool:
    width = len(layout.header)
    body = [record for record in records[layout.rows_before_data :] if filled(record)]
    fitting = [record for record in body if min(2, width) <= len(record) and not filled(record[width:])]
    return 2 * len(fitting) >= len(body)


def _records(opener: Opener, encoding: str, delimiter: str, size: int) -> Iterator[tuple[Sequence[list[str]], float]]:
    with opener() as file:
        lines = _Lines(file, encoding)
        # The added empty line comes out as an empty record, unless a quotation mark was left open and swallowed it.
        unread = chain(chain.from_iterable(lines), ["\n"])
        read, records = 0, _take(unread, delimiter, 0)
        while records:
            read += len(records)
            following = _take(unread, delimiter, read)
            if not following:
                *records, added = records
                if added:
                    raise _open_quote(read)
            yield records, min(1.0, lines.position / size) if following else 1.0
            records = following


def _take(unread: Iterator[str], delimiter: str, read: int) -> Sequence[list[str]]:
    lines = list(islice(unread, BLOCK_ROWS))
    if plain := split_plain(lines, delimiter):
        return plain
    # A record takes at least one line, so none of these is left behind.
    reader = _reader(chain(lines, unread), delimiter)
    records: list[list[str]] = []
    try:
        records.extend(islice(reader, BLOCK_ROWS))
    except csv.Error:
        raise _open_quote(read + len(records) + 1) from None
    return records


def _open_quote(row: int) -> TableError:
    return TableError(f"row {row}: A quotation mark is never closed, or a cell is far too long.")
