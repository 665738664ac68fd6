"""The database's schema: whether it fits this release, and changing it all or nothing."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.core.management import CommandError, call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from bearinglife.outages import UNMIGRATED

OWN_APPS = ("bearinglife", "scheduling", "fleet")


def prepare(*, upgrade: bool = False) -> None:
    """See that the schema fits. A SQLite file that holds nothing yet is set up unasked: there is nothing to lose."""
    executor = MigrationExecutor(connection)
    refuse_other_release(executor.loader)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        if not upgrade and (executor.loader.applied_migrations or connection.vendor != "sqlite"):
            raise CommandError(UNMIGRATED)
        with schema_change():
            migrate()


def refuse_other_release(loader: MigrationLoader) -> None:
    replaced = {key for migration in loader.replacements.values() for key in migration.replaces}
    unknown = loader.applied_migrations.keys() - loader.graph.nodes.keys() - replaced - loader.replacements.keys()
    if ours := sorted(key for key in unknown if key[0] in OWN_APPS):
        raise CommandError(
            f"The database is from a later release: it has the migration {'.'.join(ours[0])}. "
            "Install that release, or restore a backup that was made with this one."
        )


def migrate() -> None:
    call_command("migrate", interactive=False, verbosity=0)


@contextmanager
def schema_change() -> Iterator[None]:
    """One transaction around many migrations, which a second process that starts at the same time waits for."""
    # SQLite alters tables only with its foreign keys off, and turns them off only outside a transaction.
    with connection.constraint_checks_disabled(), transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(hashtext('bearinglife schema'))")
        yield


def keep_private() -> None:
    """Make SQLite's file before SQLite does, for its owner only: it holds password hashes and channels' secrets."""
    if connection.vendor == "sqlite" and not (path := Path(connection.settings_dict["NAME"])).exists():
        with suppress(OSError):  # Connecting then says what is wrong.
            path.touch(mode=0o600)
