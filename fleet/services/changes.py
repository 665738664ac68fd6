"""Which machines a write touches: they are locked before it, and announced after it."""

import logging
from collections.abc import Iterable, Sequence

from django.contrib.auth.models import User
from django.db import DatabaseError, connection, transaction

from fleet.batches import batches
from fleet.models import (
    Bearing,
    DutyChange,
    DutyCycle,
    DutyStep,
    Equipment,
    Installation,
    Lubricant,
    Record,
    Shutdown,
    Site,
)
from fleet.signals import machines_changed

logger = logging.getLogger(__name__)

Author = User | None  # None for a command run on the server.


def lock_machines(machine_ids: Iterable[int]) -> None:
    """Make other writers of these machines wait for this transaction. On SQLite it holds the only write lock.

    Those that take hours from them are locked at the same time, since `announce` would need them later, out of order.
    """
    if connection.features.has_select_for_update:
        _lock_in_order(_with_followers(machine_ids))


def announce(machine_ids: Iterable[int], correction: str = "") -> None:
    """Tell the floors above that these machines' facts changed, and so those of all that take hours from them."""
    if changed := _with_followers(machine_ids):
        with transaction.atomic(savepoint=False):
            # Receivers lock rows of their own for each machine. The machine always goes first, or the two deadlock.
            if connection.features.has_select_for_update:
                _lock_in_order(changed)
            machines_changed.send(Equipment, machine_ids=changed, correction=correction)


def announce_latecomers(rows: Sequence[Record], announced: set[int], correction: str) -> None:
    """A machine that takes up a shared row before a change to it is committed is assessed with the old values."""

    def look_again() -> None:
        try:
            announce(machines_of(rows) - announced, correction)
        except DatabaseError as error:  # The change itself is saved by now, and must not be reported as failed.
            logger.warning("Could not look for more machines that a change concerns: %s", error)

    if connection.features.has_select_for_update:
        transaction.on_commit(look_again)


def machines_of(rows: Sequence[Record]) -> set[int]:
    """The machines whose figures depend on these rows, which are of one model."""

    def values(attribute: str) -> set[int]:
        return {getattr(row, attribute) for row in rows} - {None}

    match rows[0]:
        case Equipment():
            return values("pk")
        case Site() | Shutdown():
            return _linked(Equipment, "site", values("pk" if isinstance(rows[0], Site) else "site_id"), "id")
        case Bearing() | Lubricant():
            return _linked(Installation, str(rows[0]._meta.model_name), values("pk"))
        case DutyCycle() | DutyStep():
            cycles = values("pk" if isinstance(rows[0], DutyCycle) else "duty_cycle_id")
            return _linked(Equipment, "duty_cycle", cycles, "id") | _linked(DutyChange, "duty_cycle", cycles)
        case _:
            return values("equipment_id") if hasattr(rows[0], "equipment_id") else set()


def _with_followers(machine_ids: Iterable[int]) -> set[int]:
    machines = set(machine_ids)
    found = machines
    while found:
        found = _linked(Equipment, "hours_from", found, "id") - machines
        machines |= found
    return machines


def _lock_in_order(machine_ids: set[int]) -> None:
    for ids in batches(sorted(machine_ids)):
        list(Equipment.objects.filter(pk__in=ids).order_by("pk").select_for_update(no_key=True).values_list("pk"))


def _linked(model: type[Record], link: str, ids: set[int], column: str = "equipment_id") -> set[int]:
    rows = model._default_manager.order_by()
    return {pk for batch in batches(ids) for pk in rows.filter(**{f"{link}__in": batch}).values_list(column, flat=True)}
