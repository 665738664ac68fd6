from collections.abc import Iterator

from fleet.batches import batches
from fleet.meter import ROLLOVER
from fleet.models import Equipment, LogBlock, Reading, Runtime
from fleet.rules.batch import Batch
from fleet.rules.faults import Fault
from fleet.rules.meters import Meter, clashes, load_entries


def equipment_faults(batch: Batch[Equipment]) -> Iterator[Fault]:
    yield from _loops(batch, "parent", "A machine cannot be a part of itself, directly or through others.")
    yield from _loops(batch, "hours_from", "A machine cannot take its hours from itself, directly or through others.")
    yield from _followers_with_hours(batch)
    yield from _changed_moduli(batch)


def machines_with_hours(machine_ids: list[int]) -> set[int]:
    """Those that have valid readings, runtime rows or a log."""
    return {
        pk
        for ids in batches(machine_ids)
        for facts in (Reading.objects.valid(), Runtime.objects.all(), LogBlock.objects.all())
        for pk in facts.filter(equipment_id__in=ids).values_list("equipment_id", flat=True).distinct()
    }


def _changed(batch: Batch[Equipment], attribute: str) -> dict[int, Equipment]:
    return {
        index: row
        for index, row in batch.rows.items()
        if row.pk in batch.stored and getattr(row, attribute) != getattr(batch.stored[row.pk], attribute)
    }


def _loops(batch: Batch[Equipment], field: str, message: str) -> Iterator[Fault]:
    # A new machine cannot close a loop, since nothing points to it yet.
    changed = _changed(batch, f"{field}_id")
    if not changed:
        return
    links = dict(Equipment.objects.exclude(**{field: None}).order_by().values_list("id", f"{field}_id"))
    links.update({row.pk: getattr(row, f"{field}_id") for row in changed.values()})
    for index, row in changed.items():
        seen, current = set(), links[row.pk]
        while current is not None and current not in seen:
            seen.add(current)
            current = links.get(current)
        if row.pk in seen:
            yield Fault(index, field, message, "loop")


def _followers_with_hours(batch: Batch[Equipment]) -> Iterator[Fault]:
    followers = {index: row for index, row in _changed(batch, "hours_from_id").items() if row.hours_from_id}
    with_hours = machines_with_hours([row.pk for row in followers.values()])
    for index, row in followers.items():
        if row.pk in with_hours:
            yield Fault(index, "hours_from", f"{row.tag} has hours of its own, which would no longer count.")


def _changed_moduli(batch: Batch[Equipment]) -> Iterator[Fault]:
    changed = _changed(batch, "meter_rollover")
    entries = load_entries(row.pk for row in changed.values())
    for index, row in changed.items():
        if not any(entry.event == ROLLOVER for entry in entries[row.pk]):
            continue
        if not row.meter_rollover:
            yield Fault(index, "meter_rollover", f"{row.tag} has a reading marked as a rollover, which needs this.")
        elif clash := next(clashes(entries[row.pk], Meter(row.tag, row.meter_rollover, row.zone)), None):
            yield Fault(index, "meter_rollover", clash[3], clash[2])
