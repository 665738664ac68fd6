from argparse import ArgumentTypeError
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from fleet.deadlocks import outlasting_deadlocks
from fleet.exchange.importing import import_files
from fleet.exchange.options import Options
from fleet.exchange.registry import table_named, tables
from fleet.exchange.report import Report
from fleet.exchange.sources import files_at
from lifecalc.tables import fold


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip() or not value.strip():
        raise ArgumentTypeError(f"'{text}' must be a column, = and a value, as in C_kN=Rating")
    names = {fold(name): name for spec in tables().values() for name in spec.names}
    return names.get(fold(name), name), value


def _table(text: str) -> str:
    if spec := table_named(text):
        return spec.name
    raise ArgumentTypeError(f"'{text}' is not a table. Use one of: {', '.join(tables())}")


class Command(BaseCommand):
    help = "Import CSV, TSV or XLSX files, or folders of them: all or nothing. A file's or sheet's name says its table."

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("paths", nargs="+", type=Path, metavar="PATH")
        add("--table", type=_table, default=None, metavar="NAME", help="the table, whatever the files are called")
        add("--dry-run", action="store_true", help="check, and show what would change, but save nothing")
        add("--decimal", choices=["point", "comma"], help="how to read a number such as 1,234")
        add("--date-order", choices=["dmy", "mdy", "ymd"], help="how to read a date such as 03/04/2026")
        add("--encoding", help="such as cp1250, if the one that is found is wrong")
        many: dict[str, Any] = {"action": "append", "default": []}
        add("--map", type=_pair, metavar="COLUMN=TITLE", help="read a column from this title in the file", **many)
        add("--set", type=_pair, metavar="COLUMN=VALUE", help="give every row this value", **many)
        add("--ignore", metavar="TITLE", help="leave out this column of the file", **many)

    def handle(self, *args: Any, paths: list[Path], dry_run: bool, **flags: Any) -> None:
        options = Options(
            table=flags["table"] or "",
            decimal=flags["decimal"],
            date_order=flags["date_order"],
            encoding=flags["encoding"],
            mapping=dict(flags["map"]),
            constants=dict(flags["set"]),
            ignore=tuple(flags["ignore"]),
        )
        try:
            files = list(files_at(map(Path, paths)))
        except OSError as error:
            raise CommandError(f"{error.filename} cannot be read: {error.strerror}.") from None
        self._doing = ""
        report = outlasting_deadlocks(
            lambda: import_files(
                files, options, author=None, now=timezone.now(), dry_run=dry_run, progress=self._progress
            )
        )
        for note in report.notes:
            self.stderr.write(note, str)
        if not report.ok:
            self._refuse(report)
        for outcome in report.outcomes:
            self.stdout.write(str(outcome))
            for line in [*(f"  + {row}" for row in outcome.additions), *(f"  ~ {row}" for row in outcome.changes)]:
                if dry_run:
                    self.stdout.write(line)
        if dry_run:
            self.stdout.write("Dry run: nothing was saved.")

    def _progress(self, share: float, doing: str) -> None:
        if doing != self._doing and self.stderr.isatty():
            self.stderr.write(f"{share:4.0%} {doing}", str)
        self._doing = doing

    def _refuse(self, report: Report) -> None:
        for problem in report.problems:
            self.stderr.write(str(problem))
        for question in report.questions:
            if question.option not in ("decimal", "date_order"):
                self.stderr.write(f"{question.problem}? Upload the list on the Import page, which asks for this.")
                continue
            flag = "--" + question.option.replace("_", "-")
            self.stderr.write(
                f"{question.problem} Choose {' or '.join(f'{flag} {each}' for each in question.choices)}."
            )
        if any(not seen.table for seen in report.seen):
            self.stderr.write("Use --table NAME to say which table a file holds.")
        if any("is missing" in problem.message for problem in report.problems):
            self.stderr.write(
                "Use --map COLUMN=TITLE for a column of another name, or --set COLUMN=VALUE for all rows."
            )
        count = len(report.problems) + len(report.questions)
        raise CommandError(f"{count:,} {'problem' if count == 1 else 'problems'}. Nothing was saved.")
