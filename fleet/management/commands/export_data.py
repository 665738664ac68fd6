from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from fleet.exchange.exporting import export_to
from fleet.exchange.registry import tables
from lifecalc.tables import TableError


class Command(BaseCommand):
    help = "Write every table to a folder of CSV files, or to one .xlsx workbook, in the form that import_data reads."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("path", type=Path, metavar="PATH")

    def handle(self, *args: Any, path: Path, **flags: Any) -> None:
        path = Path(path)
        if path.suffix.lower() in (".csv", ".xls", ".zip", ".ods"):
            raise CommandError(f"Name a folder, or a workbook that ends in .xlsx: {path.name} is neither.")
        try:
            written = export_to(path, tables().values())
        except OSError as error:
            raise CommandError(f"{path} cannot be written: {error.strerror}.") from None
        except TableError as error:
            raise CommandError(str(error)) from None
        for each in written:
            self.stdout.write(str(each))
