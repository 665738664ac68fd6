from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.utils import timezone

from bearinglife.backups.manifest import BackupError
from bearinglife.backups.saving import back_up
from bearinglife.outages import outage


class Command(BaseCommand):
    help = "Write the whole service to one file. It may be running. The file holds secrets, so keep it safe."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="Such as plant.zip. An earlier backup of that name is replaced.")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            manifest = back_up(file, timezone.now())
        except BackupError as error:
            raise CommandError(f"{file} was not written. {error}") from None
        except OSError as error:
            raise CommandError(f"{file} was not written. {outage(error) or f'{error.strerror}.'}") from None
        self.stdout.write(f"Wrote {manifest.rows:,} rows of {len(manifest.tables)} tables to {file}.")
