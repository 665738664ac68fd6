from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from bearinglife.backups.manifest import BackupError
from bearinglife.backups.restoring import restore


class Command(BaseCommand):
    help = (
        "Fill the database from a backup, all or nothing. It may be from SQLite or PostgreSQL, and an earlier release."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--overwrite", "--force", action="store_true", help="Replace all that the database holds.")

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        try:
            manifest = restore(file, overwrite=overwrite)
        except BackupError as error:
            raise CommandError(f"{file} was not restored. {error} Nothing was changed.") from None
        except OSError as error:
            raise CommandError(f"{file} cannot be read: {error.strerror}. Nothing was changed.") from None
        self.stdout.write(f"Restored {manifest.rows:,} rows, as they were at {manifest.made_at}.")
