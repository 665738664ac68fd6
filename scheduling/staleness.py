"""The queue of machines to assess: one `MachineState` row each, taken in order of `due_at`."""

from collections.abc import Collection
from datetime import UTC, datetime, timedelta
from typing import Any

from django.db import transaction
from django.db.models import F

from fleet.batches import batches
from fleet.bulk import Among
from fleet.models import Equipment
from fleet.waking import wake
from scheduling.models import MachineState

BATCH = 1000
# A batch that someone is waiting for. It is filled up from the rest of the queue, so that the rest never starves.
SMALL_BATCH = 200
# A worker that dies leaves its batch for this long. A slow one is merely joined by another, to no harm.
LEASE = timedelta(seconds=30)

# Places in the queue. Someone is waiting for a small change, so it goes before an import or a sweep of the fleet.
FIRST = datetime(2000, 1, 1, tzinfo=UTC)
SOON = datetime(2000, 1, 2, tzinfo=UTC)


def on_machines_changed(*, machine_ids: Collection[int], correction: str, **_: Any) -> None:
    mark_stale(machine_ids, correction)


def mark_stale(machine_ids: Collection[int], correction: str = "") -> None:
    """Queue machines in the caller's transaction, and wake a worker when it commits."""
    values = {"due_at": FIRST if len(machine_ids) <= SMALL_BATCH else SOON, "stale": True}
    if correction:
        values["correction"] = correction
    with transaction.atomic():
        for ids in batches(sorted(machine_ids)):
            states = MachineState.objects.filter(Among("pk", ids))
            # Locked in order, so that two writers cannot each wait for the other.
            known = set(states.order_by("pk").select_for_update(no_key=True).values_list("pk", flat=True))
            _add_states([pk for pk in ids if pk not in known])
            states.update(changes=F("changes") + 1, **values)
    wake("scheduling.tasks.refresh")


def queue_newcomers() -> None:
    """Queue machines that have no row, as after the conclusions were thrown away."""
    _add_states(list(Equipment.objects.filter(state=None).order_by("pk").values_list("pk", flat=True)))


def queue_all(*, only_stale: bool = False) -> None:
    states = MachineState.objects.filter(due_at__gt=SOON)
    with transaction.atomic():
        # A row that is locked is being written or assessed right now.
        free = (states.filter(stale=True) if only_stale else states).select_for_update(no_key=True, skip_locked=True)
        MachineState.objects.filter(pk__in=free.values("pk")).update(due_at=SOON)


def claim(now: datetime) -> dict[int, int]:
    """Lease the next batch. Gives each machine's count of changes, read before any of its facts."""
    waiting = MachineState.objects.filter(due_at__lte=now).order_by("due_at", "pk")
    head = waiting.values_list("due_at", flat=True).first()
    if head is None:  # Spares SQLite's write lock on an idle sweep.
        return {}
    with transaction.atomic():
        rows = waiting.select_for_update(no_key=True, skip_locked=True)
        claimed = dict(rows.values_list("pk", "changes")[: SMALL_BATCH if head == FIRST else BATCH])
        MachineState.objects.filter(Among("pk", claimed)).update(due_at=now + LEASE)
    return claimed


def _add_states(machine_ids: list[int]) -> None:
    MachineState.objects.bulk_create([MachineState(pk=pk, due_at=SOON) for pk in machine_ids], ignore_conflicts=True)
