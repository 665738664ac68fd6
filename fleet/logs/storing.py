"""Stores what an intake has gathered: all of it, or nothing."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, nullcontext
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby
from operator import itemgetter

import numpy as np
from django.core.exceptions import NON_FIELD_ERRORS
from django.db import transaction
from numpy.typing import ArrayLike

from fleet.batches import batches
from fleet.logs import blocks
from fleet.logs.intake import Incoming, Intake
from fleet.logs.intervals import DAY_MS, LONGEST_MS, machine_intervals, spacing
from fleet.logs.machines import Logged, Machines, takes_hours
from fleet.logs.pairing import paired
from fleet.logs.report import LogReport, MachineOutcome, TooManyProblems
from fleet.logs.rows import HOUR_MS, Rows
from fleet.logs.sorting import Points
from fleet.logs.tally import Tally
from fleet.models import Equipment, LogChange
from fleet.services import Author, Fault, Rejected, announce, lock_machines, refusal
from lifecalc.tables import Times

CORRECTION = "The operating log was corrected."


@dataclass(frozen=True)
class Origin:
    """The file that rows came from, for the record."""

    name: str
    author: Author


def store_log(
    equipment: Equipment,
    seconds: ArrayLike,
    rpm: ArrayLike,
    signal: ArrayLike | None = None,
    *,
    interval_s: float | None = None,
    now: datetime,
) -> MachineOutcome:
    """Adds rows at POSIX `seconds` to one machine's log. NaN is a blank. Raises Rejected, with faults by index."""
    wall_s = np.asarray(seconds, float)
    count = len(wall_s)
    if not count:
        raise refusal("There are no rows.")
    if interval_s is not None and not 1 <= interval_s * 1000 <= LONGEST_MS:
        raise refusal("The interval must be from 1 ms to 31 days.", "interval")
    times = Times(wall_s, np.zeros(count), np.zeros(count, bool))
    speeds = np.broadcast_to(np.asarray(rpm, float), count)
    signals = None if signal is None else np.broadcast_to(np.asarray(signal, float), count)

    def gather(machines: Machines) -> list[Incoming]:
        machine = np.full(count, machines.number(equipment.tag, "equipment"))
        return [Incoming(np.arange(count), machine, times, speeds, signals)]

    return store_rows(gather, round(interval_s * 1000) if interval_s else None, now=now).machines[0]


def store_rows(
    gather: Callable[[Machines], Iterable[Incoming]], interval_ms: int | None, *, now: datetime
) -> LogReport:
    """For rows that are in memory, and numbered by their index. Raises Rejected."""
    report = LogReport()
    intake = Intake(Machines(report), now)
    with closing(intake.sorter):
        try:
            for rows in gather(intake.machines):
                intake.add(rows)
            if report.ok:
                store(intake, interval_ms)
        except TooManyProblems:
            pass
    if not report.ok:
        raise Rejected(Fault(each.row or 0, each.column or NON_FIELD_ERRORS, each.message) for each in report.problems)
    return report


def store(
    intake: Intake,
    interval_ms: int | None,
    origin: Origin | None = None,
    *,
    dry_run: bool = False,
    progress: Callable[[float], None] = lambda share: None,
) -> None:
    """Fills in the intake's report. Without an interval, each machine's is found from its rows."""
    report, found = intake.report, intake.machines.found
    intake.finish()
    intervals = _intervals(intake, interval_ms)
    _note_repeats(intake)
    if not report.ok:
        return
    with nullcontext() if dry_run else transaction.atomic():
        if not dry_run:
            _lock([found[number] for number in intervals], report)
        if not report.ok:
            return
        tallies, done = [], 0
        for number, pieces in _by_machine(intake):
            tallies.append(tally := Tally(found[number], intervals[number]))
            for rows in _rows(pieces, intervals[number], separate=number in intake.with_separate_signal):
                tally.add(rows, blocks.merge(tally.machine.pk, rows, dry_run=dry_run))
                done += len(rows)
                progress(min(done / intake.sorter.rows, 1.0))
        if not dry_run:
            _announce([tally for tally in tallies if tally.written], origin, intake.now)
    report.machines = sorted((tally.outcome() for tally in tallies), key=lambda each: each.equipment.casefold())
    report.saved = not dry_run


def _by_machine(intake: Intake) -> Iterator[tuple[int, Iterator[Points]]]:
    for number, pieces in groupby(intake.sorter.by_machine(), itemgetter(0)):
        yield number, map(itemgetter(1), pieces)


def _intervals(intake: Intake, given_ms: int | None) -> dict[int, int]:
    if given_ms:
        return {number: given_ms for number, _ in _by_machine(intake)}
    steps = machine_intervals({number: spacing(pieces) for number, pieces in _by_machine(intake)})
    shortest = min(filter(None, steps.values()), default=None)
    intervals = {}
    for number, step in steps.items():
        machine = intake.machines.found[number]
        interval = step or blocks.last_hold_ms(machine.pk) or shortest
        if interval is None:
            message = f"One row of {machine.tag} does not show the interval. Give it, such as 10min."
            intake.report.refuse(message)
        elif step and step > DAY_MS + HOUR_MS:
            intake.report.refuse(
                f"The rows of {machine.tag} are {step / DAY_MS:,.1f} days apart. Check the order of day and month, "
                "or give the interval: the longest time for which a row holds."
            )
        else:
            intervals[number] = interval
    return intervals


def _note_repeats(intake: Intake) -> None:
    sorter, report = intake.sorter, intake.report
    if sorter.conflicts and not intake.has_clock:
        report.refuse("The times are dates alone, and several rows share one. Name the column with the time of day.")
    elif sorter.repeats:
        differing = f" {sorter.conflicts:,} of them differ, and the last one that is not blank wins."
        if len(intake.machines.found) == 1:
            differing += " If the file holds several machines, name the column with their tags."
        note = f"Rows that repeat a time count once: {sorter.repeats:,}."
        report.notes.append(note + (differing if sorter.conflicts else ""))


def _lock(machines: list[Logged], report: LogReport) -> None:
    """A machine may have been changed or deleted while the file was read."""
    lock_machines(machine.pk for machine in machines)
    for some in batches(machines):
        rows = Equipment.objects.filter(pk__in=[machine.pk for machine in some]).order_by()
        sources = dict(rows.values_list("pk", "hours_from__tag"))
        for machine in some:
            if machine.pk not in sources:
                report.refuse(f"{machine.tag} has just been deleted.")
            elif source := sources[machine.pk]:
                report.refuse(takes_hours(machine.tag, source))


def _rows(pieces: Iterable[Points], interval_ms: int, *, separate: bool) -> Iterator[Rows]:
    if separate:
        return paired(pieces, interval_ms)
    return (Rows(each.time_ms, np.full(len(each.key), interval_ms), each.value, each.signal) for each in pieces)


def _announce(tallies: list[Tally], origin: Origin | None, now: datetime) -> None:
    announce(tally.machine.pk for tally in tallies if not tally.corrected)
    announce((tally.machine.pk for tally in tallies if tally.corrected), CORRECTION)
    if origin:
        common = {"action": LogChange.Action.IMPORTED, "note": origin.name[:300], "author": origin.author}
        changes = [
            LogChange(equipment_id=each.machine.pk, start=start, end=end, rows=each.written, made_at=now, **common)
            for each in tallies
            for start, end in [each.period]
        ]
        LogChange.objects.bulk_create(changes, batch_size=500)
