"""Imports an operating log from a file, all or nothing."""

import gc
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime

from django.db.models import Exists, OuterRef

from fleet.batches import batches
from fleet.exchange.report import Problem, Question
from fleet.exchange.run import Progress
from fleet.logs.intake import Intake
from fleet.logs.intervals import parse_interval
from fleet.logs.machines import Logged, Machines
from fleet.logs.mapping import Mapping, parse_zone
from fleet.logs.opening import missing_columns, open_log
from fleet.logs.reading import Reader, VariableReader
from fleet.logs.report import LogReport, TooManyProblems, listed
from fleet.logs.storing import Origin, store
from fleet.models import Installation, LoadModel
from fleet.services import Author
from lifecalc.tables import Ambiguous, Source, TableError
from lifecalc.tables.errors import quoted

READING_SHARE = 0.7


def import_log(
    source: Source,
    name: str,
    mapping: Mapping,
    *,
    author: Author,
    now: datetime,
    dry_run: bool = False,
    progress: Progress = lambda share, doing: None,
    report: LogReport | None = None,
) -> LogReport:
    """The whole file is read and checked before any machine is locked. Raises Rejected for an unsound mapping."""
    mapping.check()
    report = report or LogReport()
    zone = parse_zone(mapping.time_zone) if mapping.time_zone else None
    intake = Intake(Machines(report, skip_unknown=mapping.skip_unknown), now, zone)

    def storing(share: float) -> None:
        progress(READING_SHARE + (1 - READING_SHARE) * share, "Comparing" if dry_run else "Saving")

    try:
        with closing(intake.sorter), _seldom_collecting():
            _read(source, name, mapping, intake, progress)
            if report.ok:
                interval_ms = parse_interval(mapping.interval) if mapping.interval else None
                store(intake, interval_ms, Origin(name, author), dry_run=dry_run, progress=storing)
                _note_gaps(report)
    except Ambiguous as error:
        problem = Problem("", error.fault.row, error.fault.column, error.fault.message)
        report.questions.append(Question(problem, error.option, error.choices))
    except TableError as error:
        report.fault("", str(error))
    except OSError as error:
        report.fault(
            "", f"The file could not be read and sorted: {error.strerror}. Check the temporary folder's space."
        )
    except TooManyProblems:
        pass
    report.problems.sort(key=lambda problem: problem.row or float("inf"))
    return report


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Each block of rows is freed in its turn. Searching it for cycles first would double the time."""
    thresholds = gc.get_threshold()
    gc.set_threshold(50_000)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def _read(source: Source, name: str, mapping: Mapping, intake: Intake, progress: Progress) -> None:
    report, table = intake.report, open_log(source, name, mapping)
    for message in missing_columns(table, mapping.columns):
        report.refuse(message)
    if not report.ok:
        return
    reader = (VariableReader if mapping.name_column else Reader)(table, mapping, intake)
    for block in table.blocks(lambda fault: report.refuse(fault.message, fault.row, fault.column)):
        reader.read(block)
        progress(READING_SHARE * block.progress, "Reading")
    reader.finish()
    report.notes += table.notes
    if intake.machines.skipped:
        report.notes.append(f"Left out, as there is no such equipment: {listed(intake.machines.skipped)}.")
    if report.ok and not intake.has_speed:
        report.refuse("No row has a speed" + (" and a signal." if any(each.signal for each in mapping.series) else "."))
    if report.ok:
        _check_load_models(reader, intake)
    used = {table.find(title) for title in mapping.columns} | {column.index for column in reader.columns.values()}
    if ignored := [quoted(title) for place, title in enumerate(table.header) if title and place not in used]:
        report.notes.append(f"Columns that were ignored: {listed(ignored)}.")


def _note_gaps(report: LogReport) -> None:
    """Some loggers write nothing while the machine stands still."""
    doubtful = [each for each in report.machines if not each.stopped_hours and each.gap_hours > each.running_hours / 20]
    if doubtful:
        report.notes.append(
            f"The log has gaps but no stop: {listed([each.equipment for each in doubtful])}. Gaps are estimated as "
            "running time. If they are stops, enter meter readings from before and after them."
        )


def _check_load_models(reader: Reader, intake: Intake) -> None:
    report, found = intake.report, intake.machines.found
    modelled, direct = _modelled(found)
    for title, unit, number in reader.unscaled():
        message = f"The speed is in {unit}, not r/min. Give the speed scale: the r/min for 1 {unit}."
        # A load model's speed ratio can do the scale's work. With a ratio of 1, the life would come out far too long.
        if any(machine.pk in direct for machine in (found if number is None else [found[number]])):
            report.refuse(message, None, title)
        else:
            report.notes.append(f"Column {title}: {message}")
    if plain := [machine.tag for machine in found if machine.pk not in modelled]:
        report.notes.append(f"No load model yet, so the log gives running hours only: {listed(plain)}.")
    if idle := _models_without_bearing(found):
        report.notes.append(
            f"No bearing has been fitted in the position of these load models, so they do nothing: {listed(idle)}. "
            "Spell the position as in the installation."
        )


def _models_without_bearing(machines: list[Logged]) -> list[str]:
    fitted = Installation.objects.filter(equipment=OuterRef("equipment"), position_key=OuterRef("position_key"))
    idle = LoadModel.objects.filter(~Exists(fitted)).values_list("equipment__tag", "position")
    return [
        f"{tag} {quoted(position)}"
        for some in batches(machine.pk for machine in machines)
        for tag, position in idle.filter(equipment_id__in=some)
    ]


def _modelled(machines: list[Logged]) -> tuple[set[int], set[int]]:
    """The machines that have a load model, and those with one that takes the logged speed as it is."""
    models = [
        row
        for some in batches(machine.pk for machine in machines)
        for row in LoadModel.objects.filter(equipment_id__in=some).values_list("equipment_id", "speed_ratio")
    ]
    return {pk for pk, _ in models}, {pk for pk, ratio in models if ratio == 1}
