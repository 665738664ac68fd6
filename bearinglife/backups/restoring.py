"""Replaces the database with a backup in one transaction: drop, migrate to the backup's state, load, migrate on."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from django.apps import apps
from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.db import DataError, IntegrityError, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from bearinglife import database
from bearinglife.backups import tables
from bearinglife.backups.manifest import BackupError, Manifest, Table
from fleet.bulk import insert_rows

# A service that was only started has rows in these, and nobody would miss them.
EXPENDABLE = ("django_", "axes_", "auth_group", "auth_permission", "scheduling_heartbeat")
# What the readers of ZIP and JSON raise for bytes that make no sense.
NONSENSE = (BadZipFile, zlib.error, EOFError, LookupError, ValueError, TypeError, RuntimeError)


def restore(path: Path, *, overwrite: bool) -> Manifest:
    with _reading():
        archive = ZipFile(path)
    with archive:
        with _reading():
            manifest = Manifest.read(archive)
            if damaged := archive.testzip():
                raise BadZipFile(f"{damaged} fails its checksum")
        if connection.vendor == "sqlite":
            with connection.cursor() as cursor:
                # Flat memory counts for more here than readers do. Dropping a table may rewrite all its pages too.
                cursor.execute("PRAGMA cache_spill=1")
        with database.schema_change():
            _clear(overwrite)
            executor = MigrationExecutor(connection)
            migrations = _as_known(manifest, executor.loader)
            executor.migrate(migrations)
            _fill(archive, manifest, tables.models_after(executor.loader, migrations))
            database.migrate()
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")  # Else the first queries are planned for empty tables.
    return manifest


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except (*NONSENSE, FieldDoesNotExist, ValidationError) as error:
        raise BackupError(f"It is damaged, or is not a backup made by `bearinglife backup` ({error}).") from None
    except (IntegrityError, DataError) as error:
        raise BackupError(f"This database refuses its rows: {str(error).splitlines()[0]}.") from None


def _clear(overwrite: bool) -> None:
    quote = connection.ops.quote_name
    current = {model._meta.db_table for model in apps.get_models(include_auto_created=True)} | {"django_migrations"}
    prefixes = tuple(f"{app}_" for app in database.OWN_APPS)
    ours = [name for name in connection.introspection.table_names() if name in current or name.startswith(prefixes)]
    with connection.cursor() as cursor:
        for name in ours:
            if not overwrite and not name.startswith(EXPENDABLE):
                cursor.execute(f"SELECT 1 FROM {quote(name)} LIMIT 1")
                if cursor.fetchall():
                    raise BackupError("The database holds data. To replace all of it, add --overwrite.")
        for name in ours:
            cursor.execute(f"DROP TABLE {quote(name)}{' CASCADE' * (connection.vendor == 'postgresql')}")


def _as_known(manifest: Manifest, loader: MigrationLoader) -> list[tuple[str, str]]:
    """The backup's last migration of each app, by the name it has now: some may have been squashed since."""
    keys = set(manifest.migrations)
    for key, squashed in loader.replacements.items():
        if keys >= set(squashed.replaces):
            keys = (keys - set(squashed.replaces)) | {key}
    if unknown := sorted(key for key in keys - loader.graph.nodes.keys() if key[0] in loader.migrated_apps):
        raise BackupError(
            f"It has the migration {'.'.join(unknown[0])}, which this release lacks. "
            f"Restore it with release {manifest.release} or a later one."
        )
    return sorted(
        key
        for key in keys & loader.graph.nodes.keys()
        if not any(child.key in keys for child in loader.graph.node_map[key].children if child.key[0] == key[0])
    )


def _fill(archive: ZipFile, manifest: Manifest, models: dict[str, tables.Model]) -> None:
    listed = {table.model: table for table in manifest.tables}
    with connection.cursor() as cursor:
        for model in models.values():  # A migration may have made rows, which the backup has too.
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)}")
    with _reading():
        for label, model in models.items():
            _fill_table(archive, listed[label], model)
        connection.check_constraints()


def _fill_table(archive: ZipFile, table: Table, model: tables.Model) -> None:
    with archive.open(table.file) as lines:
        insert_rows(model, table.fields, tables.load(model, table.fields, lines))
    if model._base_manager.count() != table.rows:
        raise ValueError(f"{table.file} should have {table.rows:,} rows")
    tables.count_on_from(model, table.last_id)
