"""Installations in one position, and a machine's runtime rows, follow one another and never overlap."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import pairwise

from fleet.clock import spell
from fleet.meter import clock_hours, most_hours
from fleet.models import Installation, Runtime
from fleet.rules.batch import Batch
from fleet.rules.faults import Fault, time_faults
from fleet.rules.meters import follower_message, load_meters

LONGEST_DAY = timedelta(hours=25)


def installation_faults(batch: Batch[Installation]) -> Iterator[Fault]:
    for index, row in batch.rows.items():
        yield from time_faults(index, "installed", row.installed, batch.now)
        yield from time_faults(index, "removed", row.removed, batch.now)
    for family in batch.families("equipment_id").values():
        family.sort(key=lambda pair: pair[1].identity)
        for (first_index, first), (second_index, second) in pairwise(family):
            if first.position_key != second.position_key or first.installed == second.installed:
                continue
            if first.removed is not None and first.removed <= second.installed:
                continue
            zone = first.equipment.zone
            if second_index is not None:
                until = f"until {spell(first.removed, zone)}" if first.removed else "and has not been removed"
                message = f"{first} holds the bearing fitted on {spell(first.installed, zone)} {until}."
                yield Fault(second_index, "installed", f"{message} A position holds one at a time.", "overlap")
            elif first_index is not None:
                message = f"The next bearing was fitted to {second} on {spell(second.installed, zone)}."
                yield Fault(first_index, "removed", f"{message} This one must be removed by then.", "overlap")


def runtime_faults(batch: Batch[Runtime]) -> Iterator[Fault]:
    meters = load_meters({row.equipment_id for row in batch.rows.values()})
    for index, row in batch.rows.items():
        if meters[row.equipment_id].follows:
            yield Fault(index, "equipment", follower_message(meters[row.equipment_id]))
        yield from time_faults(index, "start", row.start, batch.now)
        # Today's row ends at midnight, but is often written when the last shift stops.
        yield from time_faults(index, "end", row.end, batch.now + LONGEST_DAY)
        clock = clock_hours(row.start, min(row.end, batch.now))
        if clock >= 0 and row.hours > most_hours(clock):
            message = f"{row.hours:,.10g} h cannot be run in a period of which {round(clock, 1):,.10g} h have passed."
            yield Fault(index, "hours", message, "too_many_hours")
    for family in batch.families("equipment_id").values():
        family.sort(key=lambda pair: pair[1].start)
        for (first_index, first), (second_index, second) in pairwise(family):
            blamed, other = (first_index, second) if second_index is None else (second_index, first)
            if blamed is not None and first.start < second.start < first.end:
                zone = meters[other.equipment_id].zone
                message = f"This overlaps the row from {spell(other.start, zone)} to {spell(other.end, zone)}."
                yield Fault(blamed, "start", f"{message} No hour may count twice.", "overlap")
