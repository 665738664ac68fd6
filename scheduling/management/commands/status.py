import json
from argparse import ArgumentParser
from collections.abc import Iterable
from datetime import UTC, datetime, tzinfo
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone

from fleet.clock import EARLIEST, LATEST, instant
from fleet.models import Site
from lifecalc import figures
from lifecalc.tables.writing import csv_lines
from scheduling.engine.results import RANKS
from scheduling.status import COLUMNS, csv_cells, status_rows, warning_codes

Rows = Iterable[dict[str, Any]]
HEADER = (
    "Equipment",
    "Position",
    "Bearing",
    "Status",
    "Life used",
    "Running",
    "Adjusted life",
    "Replace by",
    "Warnings",
)


class Command(BaseCommand):
    help = "Print one row for each bearing in service. Nothing is stored."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--as-of",
            metavar="TIME",
            help="Use only the facts dated up to this ISO date or time. "
            "With no offset it is in the sites' zone, or in UTC if they have several.",
        )
        parser.add_argument("--format", choices=["table", "csv", "json"], default="table")

    def handle(self, *args: Any, **options: Any) -> None:
        as_of = options["as_of"]
        rows = status_rows(_time(as_of) if as_of else timezone.now(), hindsight=bool(as_of))
        {"table": self.table, "csv": self.csv, "json": self.json}[options["format"]](rows)

    def json(self, rows: Rows) -> None:
        lines = (json.dumps(row, default=lambda time: time.isoformat(), allow_nan=False) for row in rows)
        self.stdout.write("[" + ",\n".join(lines) + "]")

    def csv(self, rows: Rows) -> None:
        for piece in csv_lines(COLUMNS, map(csv_cells, rows), bom=False):
            self.stdout.write(piece, ending="")

    def table(self, rows: Rows) -> None:
        urgent_first = sorted(rows, key=lambda row: (RANKS[row["status"]], str(row["replace_by"] or "never")))
        lines = [HEADER, *map(_line, urgent_first)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        for line in lines:
            self.stdout.write("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip())
        if not urgent_first:
            self.stderr.write("No bearing is in service at that time.")


def _line(row: dict[str, Any]) -> tuple[str, ...]:
    cells = (
        *(row[name] for name in ("equipment", "position", "bearing", "status")),
        figures.percent(row["life_used_percent"]),
        figures.counted_hours(row["running_hours"]),
        figures.life_hours(row["adjusted_life_hours"]),
        str(row["replace_by"] or figures.NOTHING),
        warning_codes(row),
    )
    return tuple(cell.replace("\N{NO-BREAK SPACE}", " ") for cell in cells)


def _time(text: str) -> datetime:
    try:
        time = instant(datetime.fromisoformat(text.strip()), _common_zone())
    except ValueError:
        raise CommandError(
            f"--as-of: “{text}” is not a time. Write it as 2026-03-01 or 2026-03-01T06:00:00Z."
        ) from None
    if not EARLIEST <= time <= LATEST:
        raise CommandError(f"--as-of: the year must be between {EARLIEST.year} and {LATEST.year}.")
    return time


def _common_zone() -> tzinfo:
    zones = {site.zone for site in Site.objects.filter(equipment__isnull=False).distinct()}
    return zones.pop() if len(zones) == 1 else UTC
