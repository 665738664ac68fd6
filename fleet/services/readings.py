"""The one way to enter, correct and void meter readings."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from operator import attrgetter

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from fleet.batches import batches
from fleet.bulk import insert_rows
from fleet.clock import EARLIEST, SKEW, spell
from fleet.meter import Entry
from fleet.models import Reading
from fleet.rules.faults import Fault, refusal, reject, time_faults
from fleet.rules.meters import Meter, clashes, load_entries, load_meters, sequence_faults, value_fault
from fleet.services.changes import Author, announce, lock_machines

BY_TIME = attrgetter("time")


@dataclass(slots=True)
class Entered:
    """What became of each entry, by its place in the caller's list."""

    created: list[int] = field(default_factory=list)
    corrected: list[int] = field(default_factory=list)
    unchanged: list[int] = field(default_factory=list)
    still_void: list[int] = field(default_factory=list)


def add_reading(entry: Entry, *, author: Author, now: datetime | None = None) -> Reading:
    """Enter one reading. Entering the very same again, as by a double click, returns the first."""
    with transaction.atomic():
        add_readings([entry], author=author, now=now, revive=True)
        return Reading.objects.valid().get(equipment_id=entry.equipment_id, time=entry.time.replace(microsecond=0))


def add_readings(
    entries: Sequence[Entry],
    *,
    author: Author,
    now: datetime | None = None,
    correct: bool = False,
    revive: bool = False,
) -> Entered:
    """Enter readings of any machines, in any order: all of them, or none and `Rejected` with every fault.

    One that is stored already changes nothing. Another value for a stored time is refused, unless `correct`.
    One that was voided stays void, so that an old file or a retry cannot bring it back, unless `revive`.
    """
    now = now or timezone.now()
    rows: dict[int, dict[int, Entry]] = defaultdict(dict)
    for index, entry in enumerate(entries):
        whole = entry._replace(time=entry.time.replace(microsecond=0)) if entry.time.microsecond else entry
        rows[entry.equipment_id][index] = whole
    result = Entered()
    faults: list[Fault] = []
    with transaction.atomic():
        lock_machines(rows)
        for ids in batches(rows, 500):
            meters, stored = load_meters(ids), load_entries(ids)
            voided = {} if revive else load_entries(ids, voided=True)
            for pk in ids:
                faults += _sort_out(rows[pk], stored[pk], set(voided.get(pk, ())), meters.get(pk), now, correct, result)
        reject(faults)
        for index in result.corrected:
            entry = rows[entries[index].equipment_id][index]
            old = Reading.objects.valid().get(equipment_id=entry.equipment_id, time=entry.time)
            _void(old, f"Corrected to {entry.hours:,.10g} h", author, now)
        author_id = author.pk if author else None
        written = (rows[entries[index].equipment_id][index] for index in (*result.created, *result.corrected))
        names = (*Entry._fields, "author", "entered_at")
        insert_rows(Reading, names, ((*row, author_id, now) for row in written), binary=True)
        corrected = {entries[index].equipment_id for index in result.corrected}
        announce({entries[index].equipment_id for index in result.created} - corrected)
        announce(corrected, "A reading was corrected.")
    return result


def correct_reading(
    reading: Reading, entry: Entry, *, author: Author, reason: str = "", now: datetime | None = None
) -> Reading:
    """Void a reading and enter the right one, which may have another time or belong to another machine."""
    now = now or timezone.now()
    with transaction.atomic():
        reading = _locked(reading, entry.equipment_id)
        if entry == entry_of(reading):
            return reading
        _void(reading, f"Corrected to {entry.hours:,.10g} h{': ' if reason else ''}{reason}", author, now)
        right = add_reading(entry, author=author, now=now)
        _check_gap(reading)
        announce([reading.equipment_id], f"The {_described(reading)} was corrected to {entry.hours:,.10g} h.")
    return right


def void_reading(reading: Reading, *, author: Author, reason: str = "", now: datetime | None = None) -> None:
    with transaction.atomic():
        reading = _locked(reading)
        _void(reading, reason, author, now or timezone.now())
        _check_gap(reading)
        announce([reading.equipment_id], f"The {_described(reading)} was voided{': ' + reason if reason else '.'}")


def may_void(author: Author, reading: Reading) -> bool:
    """People put their own readings right; a planner, anyone's."""
    if author is None or author.has_perm("fleet.void_any_reading"):
        return True
    return reading.author_id == author.pk and author.has_perm("fleet.add_reading")


def entry_of(reading: Reading) -> Entry:
    return Entry._make(getattr(reading, name) for name in Entry._fields)


def _sort_out(
    rows: dict[int, Entry],
    stored: list[Entry],
    voided: set[Entry],
    meter: Meter | None,
    now: datetime,
    correct: bool,
    result: Entered,
) -> Iterator[Fault]:
    """Note in `result` what is to become of one machine's entries, and yield their faults."""
    if meter is None:
        yield from (Fault(index, "equipment", "This machine no longer exists.") for index in rows)
        return
    by_time = {entry.time: entry for entry in stored}
    given: set[datetime] = set()
    new: dict[Entry, int] = {}
    latest = now + SKEW
    for index, entry in rows.items():
        if not EARLIEST <= entry.time <= latest:
            yield from time_faults(index, "time", entry.time, now)
            continue
        if fault := value_fault(entry, meter):
            yield Fault(index, *fault)
            continue
        there = by_time.get(entry.time)
        if there is None and entry in voided:
            result.still_void.append(index)
        elif there is not None and there[:5] == entry[:5]:
            result.unchanged.append(index)
        elif there is None or (correct and entry.time not in given):
            (result.created if there is None else result.corrected).append(index)
            by_time[entry.time] = entry
            new[entry] = index
        else:
            message = f"{meter.tag} already has a reading of {there.hours:,.10g} h for {spell(there.time, meter.zone)}."
            yield Fault(index, "time", f"{message} Correct that one, or give this one its time of day.", "exists")
        given.add(entry.time)
    if new:
        yield from sequence_faults(sorted(by_time.values(), key=BY_TIME), new, meter)


def _locked(reading: Reading, *others: int) -> Reading:
    lock_machines({reading.equipment_id, *others})
    current = Reading.objects.select_related("equipment__site").get(pk=reading.pk)
    if current.voided_at:
        raise refusal("This reading has been voided or corrected already.", code="voided")
    return current


def _void(reading: Reading, reason: str, author: Author, now: datetime) -> None:
    if not may_void(author, reading):
        raise PermissionDenied("Only a planner can void or correct a reading that someone else entered.")
    reading.voided_at, reading.voided_by, reading.void_reason = now, author, reason.replace("\x00", "")[:300]
    reading.save(update_fields=["voided_at", "voided_by", "void_reason"])


def _check_gap(gone: Reading) -> None:
    """The readings on either side of one that has gone must fit each other."""
    pk = gone.equipment_id
    for earlier, later, code, message in clashes(load_entries([pk])[pk], load_meters([pk])[pk]):
        if earlier.time < gone.time < later.time:
            raise refusal(f"The readings around this one do not fit without it. {message}", code=code)


def _described(reading: Reading) -> str:
    return f"reading of {reading.hours:,.10g} h on {spell(reading.time, reading.equipment.zone)}"
