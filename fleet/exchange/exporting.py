"""Writes tables in the form that the import reads."""

import tempfile
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import IO
from zoneinfo import ZoneInfo

from django.db import connection, transaction

from fleet.exchange.spec import Form, TableSpec, name_field
from lifecalc.tables.writing import csv_lines, write_csv, write_workbook


def header_of(spec: TableSpec) -> list[str]:
    return [column.name for column in spec.columns if column.exported]


def rows_of(spec: TableSpec) -> Iterable[Sequence[object]]:
    """Links go out by name, and times in their site's zone with its offset."""
    return spec.export(spec) if spec.export else stored_rows(spec)


def stored_rows(spec: TableSpec) -> Iterator[Sequence[object]]:
    paths = {
        column.name: f"{column.field.name}__{name_field(column.field.related_model)}"
        if column.form is Form.LINK
        else column.field.name
        for column in spec.columns
        if column.exported
    }
    # Steps keep the order in which they were entered.
    order = [paths[name] for name in spec.key if name not in ("step", "position")] + ["id"]
    rows = spec.model._default_manager.order_by(*order).values_list(*paths.values(), spec.zone_path or "id")
    for *values, zone in rows.iterator(5000):
        yield [value.astimezone(ZoneInfo(zone)) if isinstance(value, datetime) else value for value in values]


@contextmanager
def _one_moment() -> Iterator[None]:
    """All tables as they stood at one moment, so that no row names another that is missing."""
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            yield
    else:
        # Not atomic(), which on SQLite would take the write lock.
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")


def export_workbook(target: IO[bytes] | Path, specs: Iterable[TableSpec]) -> None:
    with _one_moment():
        write_workbook(target, ((spec.name, header_of(spec), rows_of(spec)) for spec in specs))


def export_archive(target: IO[bytes], specs: Iterable[TableSpec]) -> None:
    with _one_moment(), zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for spec in specs:
            with archive.open(f"{spec.name}.csv", "w") as member:
                for lines in csv_lines(header_of(spec), rows_of(spec)):
                    member.write(lines.encode())


def export_to(path: Path, specs: Iterable[TableSpec]) -> list[Path]:
    """One workbook if the path ends in .xlsx, else a folder of CSV files. A failure leaves an earlier export whole."""
    is_workbook = path.suffix.lower() == ".xlsx"
    folder = path.parent if is_workbook else path
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".export-", dir=folder) as scratch:
        if is_workbook:
            export_workbook(Path(scratch, path.name), specs)
        else:
            with _one_moment():
                for spec in specs:
                    write_csv(Path(scratch, f"{spec.name}.csv"), header_of(spec), rows_of(spec))
        return [written.replace(folder / written.name) for written in sorted(Path(scratch).iterdir())]
