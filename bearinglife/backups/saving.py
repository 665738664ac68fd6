"""Writes a backup: one moment of a database that may be in use."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.db import DEFAULT_DB_ALIAS, connection, connections, transaction
from django.db.migrations.loader import MigrationLoader

from bearinglife.backups import tables
from bearinglife.backups.manifest import NAME, BackupError, Manifest, Table, file_of
from bearinglife.database import refuse_other_release

COPY = "snapshot"


def back_up(path: Path, now: datetime) -> Manifest:
    """The file appears whole or not at all, and only its owner can read it."""
    if path.exists() and not _replaceable(path):
        raise BackupError("It exists and is not a backup. Name a new file.")
    with TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
        draft = Path(folder, "draft.zip")
        draft.touch(mode=0o600)
        with draft.open("wb") as file, _snapshot(Path(folder)) as using:
            with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
                manifest = _write(archive, using, now)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    return manifest


def _replaceable(path: Path) -> bool:
    if not path.is_file():
        return False
    try:
        with ZipFile(path) as archive:
            return NAME in archive.namelist()
    except BadZipFile:
        return path.stat().st_size == 0


@contextmanager
def _snapshot(folder: Path) -> Iterator[str]:
    """The alias of a connection that sees one moment for as long as it is read, and holds up no writer."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield DEFAULT_DB_ALIAS
        return
    # Without WAL a reader holds writers up. Copying the pages takes a fraction of the time that reading the rows does.
    name = str(folder / "snapshot.sqlite3")
    connection.ensure_connection()
    with connection.wrap_database_errors, closing(sqlite3.connect(name)) as target:
        connection.connection.backup(target)
    connections[COPY] = copy = connection.copy(COPY)
    copy.settings_dict["NAME"] = name
    try:
        yield COPY
    finally:
        copy.close()
        del connections[COPY]


def _write(archive: ZipFile, using: str, now: datetime) -> Manifest:
    loader = MigrationLoader(connections[using])
    refuse_other_release(loader)
    migrations = sorted(loader.applied_migrations.keys() & loader.graph.nodes.keys())
    if not migrations:
        raise BackupError("The database is empty. Check BEARINGLIFE_HOME and DATABASE_URL.")
    written = []
    for label, model in sorted(tables.models_after(loader, migrations).items()):
        rows = 0
        with archive.open(file_of(label), "w", force_zip64=True) as member, closing(tables.dump(model, using)) as lines:
            for count, line in lines:
                member.write(line)
                rows += count
        fields = [field.name for field in tables.stored_fields(model)]
        written.append(Table(label, fields, rows, tables.last_id(model, using)))
    manifest = Manifest(version("bearinglife"), now.isoformat(timespec="seconds"), migrations, written)
    manifest.write(archive)
    return manifest
