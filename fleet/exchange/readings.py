"""Readings come by the million, so they go column by column into the bulk service, with no model instances."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime, time, tzinfo
from functools import lru_cache
from itertools import repeat
from typing import Any
from zoneinfo import ZoneInfo

from django.core.exceptions import PermissionDenied

from fleet import services
from fleet.batches import batches
from fleet.clock import instant, spell
from fleet.exchange.report import EXAMPLES, Outcome
from fleet.exchange.run import Run
from fleet.exchange.sheet import Sheet
from fleet.exchange.spec import TableSpec
from fleet.meter import Entry
from fleet.models import Equipment, Reading


def write_readings(spec: TableSpec, sheets: Sequence[Sheet], run: Run) -> None:
    entries: list[Entry] = []
    numbers: list[int] = []
    origins: list[Sheet] = []
    for sheet in sheets:
        if "hours" not in sheet.values:
            run.report.fault(sheet.label, "The column hours is missing. Rename or map a column to it.")
            continue
        rows, found = _entries(sheet, run)
        entries += _keep_events(found, sheet)
        numbers += rows
        origins += [sheet] * len(rows)
    run.progress(0.5, f"Checking and saving {len(entries):,} readings")
    try:
        entered = services.add_readings(entries, author=run.author, now=run.now, correct=True)
    except services.Rejected as rejection:
        for fault in rejection.faults:
            origins[fault.index].fault(run.report, numbers[fault.index], fault.field, fault.message)
    except PermissionDenied as error:
        run.report.fault(sheets[0].label, f"This changes stored readings. {error}")
    else:
        if entered.still_void:
            first = min(entered.still_void)
            message = (
                f"Readings that were voided stay void: {len(entered.still_void):,}, first in row {numbers[first]}."
            )
            run.report.note(origins[first].label, message)
        run.report.outcomes.append(_outcome(spec, entries, entered, run))


def _entries(sheet: Sheet, run: Run) -> tuple[list[int], list[Entry]]:
    machines = {tag: run.links.get(Equipment, tag) for tag in set(sheet.values["equipment"]) if tag}
    known = {tag: (machine.pk, machine.zone) for tag, machine in machines.items() if machine}
    in_zone = lru_cache(maxsize=50_000)(_instants)
    numbers: list[int] = []
    entries: list[Entry] = []
    repeated: dict[tuple[int, datetime], list[int]] = defaultdict(list)
    columns = [sheet.values.get(name, repeat(None)) for name in ("equipment", "time", "hours", "event", "old_hours")]
    for number, tag, written, hours, event, old_hours in zip(sheet.numbers, *columns, strict=False):
        if tag not in known:
            if tag and (complaint := run.links.complaint(Equipment, tag)):
                sheet.fault(run.report, number, "equipment", complaint)
        elif not sheet.bad.get(number):
            pk, zone = known[tag]
            moment, date_only = written, type(written) is not datetime
            if date_only or written.tzinfo is None:
                moment, again = in_zone(written, zone)
                if again and not date_only:
                    repeated[pk, again].append(len(entries))
            entries.append(Entry(pk, moment, hours, event or "", old_hours, date_only))
            numbers.append(number)
    # When the clocks go back an hour is written twice, and the higher reading is its second passing.
    for (_, again), places in repeated.items():
        lowest = min(entries[place].hours for place in places)
        for place in (place for place in places if entries[place].hours > lowest):
            entries[place] = entries[place]._replace(time=again)
    return numbers, entries


def _instants(written: datetime, zone: tzinfo) -> tuple[datetime, datetime | None]:
    """A local time's instant, and its second one if the clocks repeat it."""
    first = instant(written, zone)
    second = instant(written.replace(fold=1), zone) if isinstance(written, datetime) else first
    return first, second if second > first else None


def _keep_events(entries: list[Entry], sheet: Sheet) -> list[Entry]:
    """A file without the columns for a meter's events leaves the stored ones alone."""
    missing = [name for name in ("event", "old_hours") if name not in sheet.values]
    marked: Any = Reading.objects.valid().exclude(event="").values("equipment_id", "time", *missing)
    machines = {entry.equipment_id for entry in entries} if missing else ()
    stored = {
        (row.pop("equipment_id"), row.pop("time")): row
        for ids in batches(machines)
        for row in marked.filter(equipment_id__in=ids)
    }
    if not stored:
        return entries
    return [entry._replace(**stored[entry[:2]]) if entry[:2] in stored else entry for entry in entries]


def _outcome(spec: TableSpec, entries: list[Entry], entered: services.Entered, run: Run) -> Outcome:
    machines = {machine.pk: machine for machine in run.links.rows(Equipment).values()}

    def named(entry: Entry) -> str:
        machine = machines[entry.equipment_id]
        return f"{machine.tag}, {spell(entry.time, machine.zone)}"

    def change(entry: Entry) -> str:
        old = (
            Reading.objects.filter(equipment_id=entry.equipment_id, time=entry.time)
            .exclude(voided_at=None)
            .latest("id")
        )
        return f"{named(entry)}: from {_value(services.entry_of(old))} to {_value(entry)}"

    additions = [f"{named(entries[place])}: {_value(entries[place])}" for place in entered.created[:EXAMPLES]]
    changes = [change(entries[place]) for place in entered.corrected[:EXAMPLES]]
    unchanged = len(entered.unchanged) + len(entered.still_void)
    return Outcome(spec.name, len(entered.created), len(entered.corrected), unchanged, additions, changes)


def _value(entry: Entry) -> str:
    return f"{entry.hours:,.10g} h" + (f" ({entry.event})" if entry.event else "")


def export_readings(spec: TableSpec) -> Iterator[Sequence[object]]:
    """Valid readings. One that was given as a date alone goes out as a date."""
    machines = list(Equipment.objects.values_list("id", "tag", "site__time_zone"))
    for batch in batches(machines, 200):
        rows = defaultdict(list)
        readings = Reading.objects.valid().filter(equipment_id__in=[pk for pk, _, _ in batch]).order_by("time")
        for pk, *values in readings.values_list(*Entry._fields):
            rows[pk].append(values)
        for pk, tag, zone in batch:
            for moment, hours, event, old_hours, date_only in rows[pk]:
                local = moment.astimezone(ZoneInfo(zone))
                yield tag, local.date() if date_only and local.time() == time.min else local, hours, event, old_hours
