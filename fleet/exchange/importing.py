"""Imports files, all or nothing."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from django.db import transaction

from fleet.exchange.options import Options
from fleet.exchange.parsing import parse
from fleet.exchange.registry import importable, tables
from fleet.exchange.report import Report
from fleet.exchange.run import Progress, Run
from fleet.exchange.sheet import Sheet
from fleet.exchange.sources import File, Opened, open_files
from fleet.exchange.spec import TableSpec
from fleet.garbage import no_cycle_search
from fleet.models import DutyCycle, DutyStep
from fleet.services import Author
from lifecalc.tables import TableError


def import_files(
    files: Sequence[File],
    options: Options,
    *,
    author: Author,
    now: datetime,
    dry_run: bool = False,
    by_sheet: Mapping[str, Options] | None = None,
    progress: Progress = lambda share, doing: None,
) -> Report:
    """Everything is written and then, after any fault or in a dry run, rolled back: a check is the real thing.

    `by_sheet` holds options for single files or sheets, by their labels.
    """
    report = Report()
    opened, unreadable = open_files(files, options, by_sheet or {}, report)
    if not opened and report.ok:
        report.fault("", f"No table was found. Name each file or sheet after one of: {', '.join(tables())}.")
    run = Run(author, now.replace(microsecond=0), report, progress)
    for spec in unreadable:
        _mark_unreadable(spec, run)
    present = [spec for spec in importable().values() if any(each.spec is spec for each in opened)]
    with no_cycle_search(), transaction.atomic():
        for done, spec in enumerate(present):
            run.progress = lambda share, doing, done=done: progress((done + share) / len(present), doing)  # type: ignore[misc]
            _import_table(spec, [each for each in opened if each.spec is spec], run)
        for step in run.last if report.ok else ():
            step()
        report.saved = report.ok and not dry_run
        transaction.set_rollback(not report.saved)
    order = {label: place for place, label in enumerate(dict.fromkeys(problem.file for problem in report.problems))}
    report.problems = sorted(
        dict.fromkeys(report.problems), key=lambda problem: (order[problem.file], problem.row or 0)
    )
    return report


def _import_table(spec: TableSpec, opened: list[Opened], run: Run) -> None:
    sheets: list[Sheet] = []
    for each in opened:
        parsed = _parse(each, run)
        if not parsed:
            _mark_unreadable(spec, run)
        sheets += parsed
    if sheets:
        run.progress(0.4, f"Checking and saving {spec.title.lower()}")
        spec.write(spec, sheets, run)


def _parse(each: Opened, run: Run) -> list[Sheet]:
    label = each.table.label
    if not each.spec.allows(run.author, "add"):
        run.report.fault(label, f"Your role may not change {each.spec.title.lower()}. Ask a planner.")
        return []
    try:
        sheets = parse(each.spec, each.table, each.match, each.options, run)
    except TableError as error:
        run.report.fault(label, str(error))
        return []
    for note in each.table.notes:
        run.report.note(label, note)
    return sheets


def _mark_unreadable(spec: TableSpec, run: Run) -> None:
    run.links.unreadable(DutyCycle if spec.model is DutyStep else spec.model)
