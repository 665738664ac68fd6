"""A meter only counts up, and no faster than the clock."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import tzinfo
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from fleet.batches import batches
from fleet.bulk import Among
from fleet.clock import spell
from fleet.meter import NEW_METER, ROLLOVER, Entry, clock_hours, hours_between, most_between
from fleet.models import Equipment, Reading
from fleet.models.hours import MOST_HOURS
from fleet.rules.faults import Fault


class Meter(NamedTuple):
    """What the rules need to know of the machine that is read."""

    tag: str
    modulus: float | None
    zone: tzinfo
    follows: str | None = None


def load_meters(machine_ids: Iterable[int]) -> dict[int, Meter]:
    columns = ("id", "tag", "meter_rollover", "site__time_zone", "hours_from__tag")
    return {
        pk: Meter(tag, modulus, ZoneInfo(zone), follows)
        for batch in batches(machine_ids)
        for pk, tag, modulus, zone, follows in Equipment.objects.filter(pk__in=batch).order_by().values_list(*columns)
    }


def load_entries(machine_ids: Iterable[int], *, voided: bool = False) -> dict[int, list[Entry]]:
    """Each machine's valid readings (or its voided ones), in order."""
    readings = Reading.objects.exclude(voided_at=None) if voided else Reading.objects.valid()
    entries = defaultdict(list)
    for batch in batches(machine_ids):
        rows = readings.filter(Among("equipment_id", batch)).order_by("equipment_id", "time")
        for row in rows.values_list(*Entry._fields):
            entries[row[0]].append(Entry._make(row))
    return entries


def follower_message(meter: Meter) -> str:
    return f"{meter.tag} takes its hours from {meter.follows}. Enter them there, or give it hours of its own."


def value_fault(entry: Entry, meter: Meter) -> tuple[str, str] | None:
    """The field and the message, if a reading is wrong whatever its neighbours say."""
    if meter.follows:
        return "equipment", follower_message(meter)
    if not 0 <= entry.hours <= MOST_HOURS:
        return "hours", f"Enter the dial's value, from 0 to {MOST_HOURS:,.0f} h."
    if entry.event not in ("", ROLLOVER, NEW_METER):
        return "event", f"“{entry.event}” is not an event. Use {ROLLOVER} or {NEW_METER}."
    if entry.event == ROLLOVER and not meter.modulus:
        return "event", (
            f"The value at which the meter of {meter.tag} rolls over is not on record. A planner can set it on the "
            "machine, such as 10,000. Until then, mark this reading as a new meter: the hours since the reading "
            "before are then estimated."
        )
    if entry.old_hours is not None and entry.event != NEW_METER:
        return "old_hours", "The old meter's value belongs with a new meter. Mark the reading so, or leave this out."
    if entry.old_hours is not None and not 0 <= entry.old_hours <= MOST_HOURS:
        return "old_hours", f"Enter the old dial's last value, from 0 to {MOST_HOURS:,.0f} h."
    return None


def clashes(entries: Iterable[Entry], meter: Meter) -> Iterator[tuple[Entry, Entry, str, str]]:
    """Neighbouring readings that cannot both be right, each pair with a code and a message."""
    for earlier, later in pairwise(entries):
        hours = hours_between(earlier, later, meter.modulus)
        if hours is None:
            continue
        if hours < 0 or (later.event == ROLLOVER and earlier.hours > (meter.modulus or 0)):
            yield earlier, later, "lower", _lower(earlier, later, meter)
        elif hours > most_between(earlier, later):
            yield earlier, later, "too_many_hours", _too_many(earlier, later, hours, meter)


def sequence_faults(entries: list[Entry], new: dict[Entry, int], meter: Meter) -> Iterator[Fault]:
    """The clashes that a new reading is part of. `new` gives each new reading's row."""
    blamed = None
    for earlier, later, code, message in clashes(entries, meter):
        # One mistyped value clashes with both its neighbours. The row after it is not at fault.
        if earlier is blamed:
            continue
        if later in new:
            blamed = later
            yield Fault(new[later], "old_hours" if later.event == NEW_METER else "hours", message, code)
        elif earlier in new:
            yield Fault(new[earlier], "hours", message, code)


def _shown(entry: Entry, meter: Meter, *, old: bool = False) -> str:
    hours = entry.old_hours if old and entry.old_hours is not None else entry.hours
    return f"{hours:,.10g} h on {spell(entry.time, meter.zone)}"


def _lower(earlier: Entry, later: Entry, meter: Meter) -> str:
    first, second = _shown(earlier, meter), _shown(later, meter, old=True)
    if later.event == NEW_METER:
        return f"The old meter of {meter.tag} cannot have ended at {second}: it showed {first}."
    if later.event == ROLLOVER:
        return f"The meter of {meter.tag} cannot have rolled over at {meter.modulus or 0:,.10g}: it showed {first}."
    return (
        f"The meter of {meter.tag} would go back from {first} to {second}. "
        "Check the values, or mark the later reading as a rollover or a new meter."
    )


def _too_many(earlier: Entry, later: Entry, hours: float, meter: Meter) -> str:
    clock = clock_hours(earlier.time, later.time)
    return (
        f"From {_shown(earlier, meter)} to {_shown(later, meter, old=True)}, {meter.tag} would have run "
        f"{round(hours, 2):,.10g} h, but only {round(clock, 1):,.10g} h have passed. Check the values and the dates."
    )
