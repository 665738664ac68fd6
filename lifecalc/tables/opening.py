"""Opens a file by what it holds, whatever its name says."""

import io
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path
from typing import IO

from lifecalc.tables.delimited import open_delimited
from lifecalc.tables.errors import Limits, TableError
from lifecalc.tables.layout import Known
from lifecalc.tables.table import Table
from lifecalc.tables.workbook import open_workbook

Source = Path | str | bytes | IO[bytes]
SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm")

_OTHER_FORMS = {
    b"\xd0\xcf\x11\xe0": "an old Excel workbook (.xls), or one with a password",
    b"%PDF": "a PDF document",
    b"\x1f\x8b": "a compressed file",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"<?xml": "an XML document",
    b"<html": "a web page",
    b"<!DOCTYPE": "a web page",
}


def open_tables(
    source: Source,
    *,
    name: str | None = None,
    known: Known | None = None,
    encoding: str | None = None,
    limits: Limits | None = None,
) -> list[Table]:
    """At least one table. An open file must stay open while its tables are read."""
    limits = limits or Limits()
    name = name or (Path(source).name if isinstance(source, Path | str) else "file")
    opener = partial(_open, source)
    with opener() as file:
        file.seek(0)
        head = file.read(16)
        if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return open_workbook(file, name, known, limits)
    for signature, form in _OTHER_FORMS.items():
        if head.startswith(signature):
            raise TableError(f"This is {form}. Save the table as XLSX or CSV.")
    return [open_delimited(opener, name, known, encoding, limits)]


def _open(source: Source) -> AbstractContextManager[IO[bytes]]:
    if isinstance(source, bytes):
        return io.BytesIO(source)
    if not isinstance(source, Path | str):
        return nullcontext(source)
    try:
        file = Path(source).open("rb")  # noqa: SIM115
    except OSError as error:
        raise TableError(f"The file cannot be opened: {error.strerror}.") from None
    if not file.seekable():
        file.close()
        raise TableError("A pipe cannot be read twice. Save it to a file first.")
    return file
