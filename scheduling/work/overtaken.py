"""Closes work that the facts have overtaken, by way of the admin, the API, a file or the clock."""

from collections.abc import Collection
from datetime import datetime
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone

from fleet.batches import batches
from scheduling.models import Work, WorkState


def on_machines_changed(*, machine_ids: Collection[int], **_: Any) -> None:
    close_overtaken(machine_ids, timezone.now())


def close_overtaken(machine_ids: Collection[int], now: datetime) -> None:
    removed = Q(state=WorkState.PLANNED, installation__removed__isnull=False)
    refitted = Q(state=WorkState.DONE, installation__removed=None)
    for ids in batches(machine_ids):
        work = Work.objects.filter(installation__equipment_id__in=ids)
        if work.filter(removed | refitted | _retired(now)).exists():
            _cancel(work.filter(removed), "The bearing's removal was recorded another way.", now)
            _cancel(work.filter(_retired(now)), "The machine was retired.", now)
            note = "The removal was taken out of the bearing's record."
            work.filter(refitted).update(state=WorkState.UNDONE, undone_at=now, undo_note=note)


def close_retired(now: datetime) -> None:
    """A retirement that was dated ahead takes effect with no write."""
    machines = Work.objects.filter(_retired(now)).values_list("installation__equipment_id", flat=True)
    close_overtaken(set(machines), now)


def _retired(now: datetime) -> Q:
    return Q(state=WorkState.PLANNED, installation__equipment__retired__lte=now)


def _cancel(work: QuerySet[Work], note: str, now: datetime) -> None:
    work.update(state=WorkState.CANCELLED, closed_at=now, closing_note=note)
