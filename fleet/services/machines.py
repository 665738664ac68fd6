"""Steps that change several of a machine's records together."""

from copy import copy
from datetime import datetime
from typing import Any

from django.db import transaction

from fleet.models import Bearing, Equipment, Installation
from fleet.rules.batch import R
from fleet.rules.faults import refusal
from fleet.services.changes import Author, lock_machines
from fleet.services.records import save, save_all


@transaction.atomic
def replace_bearing(
    old: Installation,
    *,
    at: datetime,
    reason: str,
    failure_mode: str = "",
    bearing: Bearing | None = None,
    author: Author,
    now: datetime | None = None,
) -> Installation:
    """Remove a bearing and fit a new one, which keeps the position's lubricant, fit and limits."""
    lock_machines([old.equipment_id])
    old.refresh_from_db()
    if old.removed:
        raise refusal("This bearing has been removed already.", code="removed")
    new = _successor(old, at, bearing=bearing or old.bearing)
    old.removed, old.reason, old.failure_mode = at, reason, failure_mode
    save_all([old, new], author=author, now=now)
    return new


@transaction.atomic
def copy_machine(source: Equipment, *, tag: str, name: str, installed: datetime, author: Author) -> Equipment:
    """A new machine like another, with new bearings and the duty cycle then in force, and no hours."""
    change = source.duty_changes.filter(start__lte=installed).last()
    duty_cycle = change.duty_cycle if change else source.duty_cycle
    machine = save(
        _like(source, tag=tag, name=name, duty_cycle=duty_cycle, retired=None, hours_from=None), author=author
    )
    fitted = source.installations.filter(removed=None)
    save_all([_successor(row, installed, equipment=machine) for row in fitted], author=author)
    save_all([_like(row, equipment=machine) for row in source.load_models.all()], author=author)
    return machine


@transaction.atomic
def retire(machine: Equipment, *, at: datetime, author: Author) -> list[Equipment]:
    """Retire a machine and its parts. Returns those that were still in service."""
    family = level = [Equipment.objects.get(pk=machine.pk)]
    while level := list(Equipment.objects.filter(parent__in=level)):
        family = family + level
    running = [each for each in family if each.retired is None or each.retired > at]
    for each in running:
        each.retired = at
    save_all(running, author=author)
    return running


def _successor(row: Installation, installed: datetime, **values: Any) -> Installation:
    return _like(row, installed=installed, removed=None, reason="", failure_mode="", prior_percent=0.0, **values)


def _like(row: R, **values: Any) -> R:
    twin = copy(row)
    twin.pk, twin._state.adding = None, True
    for name, value in values.items():
        setattr(twin, name, value)
    return twin
