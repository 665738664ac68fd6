"""The one way to write sites, equipment, the catalogue, installations, duty and runtime rows."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import chain
from typing import Any

from django.db import IntegrityError, router, transaction
from django.db.models import ProtectedError
from django.db.models.deletion import Collector
from django.utils import timezone
from simple_history.utils import bulk_create_with_history

from fleet.models import (
    Bearing,
    DutyCycle,
    DutyStep,
    Equipment,
    Installation,
    Lubricant,
    Record,
    Runtime,
    Shutdown,
    Site,
)
from fleet.models.fields import key_of
from fleet.models.shafts import SHAFT_FIELDS
from fleet.rules.batch import Batch, R
from fleet.rules.common import field_faults, repeats
from fleet.rules.duty import duty_step_faults
from fleet.rules.equipment import equipment_faults
from fleet.rules.faults import Fault, refusal, reject
from fleet.rules.periods import installation_faults, runtime_faults
from fleet.services.changes import Author, announce, announce_latecomers, lock_machines, machines_of

DEFAULT_SITE = "Default site"
CONFLICT = "Someone else changed the same records just now. Look again, then retry."
SHARED = (Site, Shutdown, Bearing, Lubricant, DutyStep)

RULES: dict[type[Record], Callable[[Batch[Any]], Iterator[Fault]]] = {
    Equipment: equipment_faults,
    Installation: installation_faults,
    DutyStep: duty_step_faults,
    Runtime: runtime_faults,
}

# Changing one of these moves no figure, so it is no correction.
LABELS = {"name", "key", "tag", "designation", "manufacturer", "source", "criticality", "parent_id", "working_days"}
LABELS |= {"assumed", *SHAFT_FIELDS}
REMOVAL = {"removed", "reason", "failure_mode"}


@dataclass(frozen=True, slots=True)
class Saved:
    created: int = 0
    changed: int = 0
    unchanged: int = 0


def save(row: R, *, author: Author, now: datetime | None = None) -> R:
    save_all([row], author=author, now=now)
    return row


def save_all(rows: Sequence[R], *, author: Author, remove: Sequence[R] = (), now: datetime | None = None) -> Saved:
    """Create, change and remove rows of one model as one step, or raise `Rejected` with every fault.

    The rules see the end state, so a step's share can move to another step, and a bearing can make way for the next.
    What a row links to must be saved already. A row that is unchanged is not written. What others have changed since
    a row was read is kept, in the fields that the caller has left alone.
    """
    if not rows and not remove:
        return Saved()
    try:
        with transaction.atomic():
            return _save_all(rows, remove, author, now or timezone.now())
    except IntegrityError as error:
        # The rules passed, so another writer got there first.
        raise refusal(CONFLICT, code="conflict") from error


def delete(row: Record, *, author: Author) -> None:
    save_all([], remove=[row], author=author)


def default_site(*, author: Author) -> Site:
    """The site of machines that name none."""
    return Site.objects.filter(key=key_of(DEFAULT_SITE)).first() or save(Site(name=DEFAULT_SITE), author=author)


def deletion_fault(row: Record) -> str | None:
    """Why a machine with a past cannot be deleted."""
    if not isinstance(row, Equipment):
        return None
    readings = (row.readings.filter(voided_at=None), row.readings.exclude(voided_at=None))  # Each has its own index.
    facts = (*readings, row.runtime, row.log_blocks, row.installations.exclude(removed=None))
    if any(rows.exists() for rows in facts):
        return f"{row.tag} has a history of hours or bearings, which would be lost. Retire it instead."
    return None


def _save_all(rows: Sequence[R], remove: Sequence[R], author: Author, now: datetime) -> Saved:
    model = type((rows or remove)[0])
    for row in rows:
        row.normalise()
    faults = [fault for index, row in enumerate(rows) for fault in field_faults(index, row)]
    broken = {fault.index for fault in faults}
    sound = {index: row for index, row in enumerate(rows) if index not in broken}
    _lock([*sound.values(), *remove])
    stored = _catch_up(model, list(sound.values()))
    differences = {pk: _differences(row, stored[pk]) for row in sound.values() if (pk := row.pk)}
    writes = {index: row for index, row in sound.items() if not row.pk or differences[row.pk]}
    stored = {pk: row for pk, row in stored.items() if differences[pk]}

    batch = Batch(model, writes, stored, remove, now)
    faults += repeats(batch)
    # With one of its rows left out, a duty cycle's shares would be reported as wrong too.
    if model in RULES and not (broken and model is DutyStep):
        faults += RULES[model](batch)
    reject(faults)

    touched = [*writes.values(), *stored.values(), *remove]
    if not touched:
        return Saved(unchanged=len(rows))
    machines = machines_of(touched)
    created = [row for row in writes.values() if not row.pk]
    corrected = bool(remove) or any(_corrects(row, differences[pk]) for pk, row in stored.items())
    if remove and model in (Equipment, Installation):
        # Waits for a worker that is storing their figures and alerts, which are to go with them.
        announce(machines_of(remove))
    for row in remove:
        _delete(row, author)
    # Closed stays first, and changes before additions, or two bearings would share a position for a moment.
    for row in sorted((row for row in writes.values() if row.pk), key=lambda row: not getattr(row, "removed", None)):
        row._history_user = author  # type: ignore[attr-defined]
        row.save()
    bulk_create_with_history(created, model, batch_size=2000, default_user=author)
    if model is Equipment:
        machines = machines_of(list(writes.values())) if writes else set()
    announce(machines, _correction(model, corrected))
    if model in SHARED:
        announce_latecomers(touched, machines, _correction(model, corrected))
    return Saved(len(created), len(writes) - len(created), len(rows) - len(writes))


def _lock(rows: Sequence[Record]) -> None:
    if rows and isinstance(rows[0], DutyStep):
        cycles = DutyCycle.objects.filter(pk__in={row.duty_cycle_id for row in rows})  # type: ignore[attr-defined]
        list(cycles.order_by("pk").select_for_update(no_key=True).values_list("pk"))
    elif rows and (isinstance(rows[0], Equipment) or hasattr(rows[0], "equipment_id")):
        # With the meter that a machine is to follow: a reading under way there does not know of this follower.
        meters = {row.hours_from_id for row in rows if isinstance(row, Equipment) and row.hours_from_id}
        lock_machines(machines_of(rows) | meters)


def _catch_up(model: type[Record], rows: list[R]) -> dict[int, Any]:
    """Lock and give the stored rows, and take over from them what has changed since these were read."""
    locked = model._default_manager.order_by("pk").select_for_update(no_key=True)
    stored: dict[int, Any] = locked.in_bulk([row.pk for row in rows if row.pk])
    for row in rows:
        if row.pk and row.pk not in stored:
            raise refusal(f"This {model._meta.verbose_name} has been deleted in the meantime.", code="conflict")
        # Two edits that are each sound may not be so together.
        if row.catch_up(stored.get(row.pk)) and any(field_faults(0, row)):
            raise refusal(CONFLICT, code="conflict")
    return stored


def _differences(row: Record, stored: Record) -> set[str]:
    names = (field.attname for field in row._meta.concrete_fields)
    return {name for name in names if getattr(row, name) != getattr(stored, name)}


def _corrects(stored: Record, changed: set[str]) -> bool:
    # A removal only carries the story on. Taken for a correction, it would end the alerts of the bearings beside it.
    was_in_service = isinstance(stored, Installation) and stored.removed is None
    return bool(changed - LABELS - (REMOVAL if was_in_service else set()))


def _correction(model: type[Record], corrected: bool) -> str:
    if corrected:
        return f"The {model._meta.verbose_name} was corrected."
    # New hours only carry the story on. Any other new record changes how the hours are counted.
    return "" if model in (Runtime, Installation, Equipment) else f"A {model._meta.verbose_name} was added."


def _delete(row: Record, author: Author) -> None:
    if message := deletion_fault(row):
        raise refusal(message, code="protected")
    # Rows that go with it, such as a machine's installations, are recorded under the same author.
    collector = Collector(router.db_for_write(type(row)), origin=row)
    try:
        collector.collect([row])
    except ProtectedError as error:
        user = next(iter(error.protected_objects))
        raise refusal(f"{row} is in use, as by the {user._meta.verbose_name} {user}.", code="protected") from error
    for gone in chain.from_iterable(collector.data.values()):
        gone._history_user = author  # type: ignore[attr-defined]
    collector.delete()
