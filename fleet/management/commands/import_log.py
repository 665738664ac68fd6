from argparse import ArgumentTypeError
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from fleet.logs.importing import import_log
from fleet.logs.mapping import Mapping, Series, check_name, save_mapping, saved_mapping
from fleet.logs.report import LogReport
from fleet.services import Rejected


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise ArgumentTypeError(f"'{text}' is not a number; write it like 29.5") from None


class Command(BaseCommand):
    help = "Import an operating log (speed and a load signal over time) from a CSV, TSV or XLSX file: all or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("file", type=Path, metavar="FILE")
        add("--time", metavar="COL", help="the column of times")
        add("--speed", metavar="COL", help="the column of speeds; '{tag} speed' takes one column for each machine")
        add("--speed-scale", type=_number, metavar="K", help="r/min for 1 in the speed column, if it is Hz or percent")
        add("--signal", metavar="COL", help="the load signal, such as power or torque")
        whose = parser.add_mutually_exclusive_group().add_argument
        whose("--equipment", metavar="TAG", help="the machine, if the file is of one")
        whose("--equipment-column", metavar="COL", help="the column of tags, if the rows are of several")
        whose(
            "--machine",
            nargs="+",
            action="append",
            metavar=("TAG SPEED_COL", "SIGNAL_COL"),
            help="one machine's own columns; give it once for each machine",
        )
        add("--interval", metavar="10min", help="the longest time that a row holds; else the rows' usual spacing")
        add("--dry-run", action="store_true", help="check, and show what would change, but save nothing")
        add("--mapping", metavar="NAME", help="start from a saved mapping; other options override it")
        add("--save-mapping", metavar="NAME", help="save this mapping if the import succeeds")
        add("--time-of-day", metavar="COL", help="if the time column holds only the date")
        add(
            "--time-zone", metavar="ZONE", help="of times with no offset, if not the site's: UTC, UTC+01:00, Asia/Tokyo"
        )
        add(
            "--name-column",
            metavar="COL",
            help="with one value a row: the column of the names --speed and --signal give",
        )
        add("--value-column", metavar="COL", help="with one value a row: the column of values")
        add(
            "--fixed-speed",
            type=_number,
            metavar="RPM",
            help="with no speed column: the speed while the signal is above 0",
        )
        add(
            "--running-above",
            type=_number,
            metavar="X",
            help="a speed (or, with --fixed-speed, a signal) up to X is a stop",
        )
        add("--blank", type=_number, metavar="X", help="a number that stands for a missing value, such as -9999")
        add("--skip-unknown", action="store_true", default=None, help="leave out machines that are not in the register")
        add("--decimal", choices=["point", "comma"], help="how to read a number such as 1,234")
        add("--date-order", choices=["dmy", "mdy", "ymd"], help="how to read a date such as 03/04/2026")
        add("--encoding", help="such as cp1250, if the one that is found is wrong")
        add("--sheet", metavar="NAME", help="in a workbook with several that fit")

    def handle(self, *args: Any, file: Path, dry_run: bool, **flags: Any) -> None:
        self._shown = ""
        try:
            mapping = _mapping(flags)
            name = None if flags["save_mapping"] is None else check_name(flags["save_mapping"])
            report = import_log(
                file,
                Path(file).name,
                mapping,
                author=None,
                now=timezone.now(),
                dry_run=dry_run,
                progress=self._progress,
            )
        except Rejected as error:
            raise CommandError(" ".join(error.messages) + " See import_log --help.") from None
        for note in report.notes:
            self.stderr.write(note, str)
        if not report.ok:
            self._refuse(report)
        for outcome in report.machines:
            self.stdout.write(str(outcome))
        if dry_run:
            self.stdout.write("Dry run: nothing was saved.")
        elif name:
            save_mapping(name, mapping)
            self.stdout.write(f"Saved the mapping {name}.")

    def _progress(self, share: float, doing: str) -> None:
        line = f"{share // 0.1 / 10:4.0%} {doing}"
        if line != self._shown and self.stderr.isatty():
            self.stderr.write(line, str)
        self._shown = line

    def _refuse(self, report: LogReport) -> None:
        for problem in report.problems:
            self.stderr.write(str(problem))
        for question in report.questions:
            choices = (f"--{question.option.replace('_', '-')} {choice}" for choice in question.choices)
            self.stderr.write(f"{question.problem} Choose {' or '.join(choices)}.")
        count = len(report.problems) + len(report.questions)
        raise CommandError(f"{count:,} {'problem' if count == 1 else 'problems'}. Nothing was saved.")


def _mapping(flags: dict[str, Any]) -> Mapping:
    def given(kind: type) -> dict[str, Any]:
        return {field.name: flags[field.name] for field in fields(kind) if flags.get(field.name) is not None}

    saved = saved_mapping(flags["mapping"]) if flags["mapping"] else Mapping()
    series = saved.series or (Series(),)
    if flags["machine"]:
        series = tuple(_series(words, fixed=(flags["fixed_speed"] or saved.fixed_speed)) for words in flags["machine"])
    if flags["equipment"] or flags["machine"]:
        saved = replace(saved, equipment_column="")
    own = given(Series) | ({"equipment": ""} if flags["equipment_column"] else {})
    if len(series) > 1 and own.keys() - {"speed_scale"}:
        raise CommandError("With columns for several machines, name each one's with --machine TAG SPEED [SIGNAL].")
    return replace(saved, **given(Mapping), series=tuple(replace(each, **own) for each in series))


def _series(words: list[str], *, fixed: float | None) -> Series:
    tag, *columns = words
    if not 1 <= len(columns) <= (1 if fixed else 2):
        raise CommandError(
            "Write --machine TAG SPEED_COL [SIGNAL_COL], or with --fixed-speed, --machine TAG SIGNAL_COL."
        )
    return Series(tag, "", columns[0]) if fixed else Series(tag, columns[0], "".join(columns[1:]))
