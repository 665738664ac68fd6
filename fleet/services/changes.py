"""Which machines a write touches: they are locked before it, and announced after it."""

from collections.abc import Iterable, Sequence

from django.contrib.auth.models import User
from django.db import connection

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

Author = User | None  # None for a command run on the server.


def lock_machines(machine_ids: Iterable[int]) -> None:
    """Make other writers of these machines wait for this transaction. On SQLite it holds the only write lock."""
    if connection.features.has_select_for_update:
        for ids in batches(sorted(machine_ids)):
            list(Equipment.objects.filter(pk__in=ids).order_by("pk").select_for_update(no_key=True).values_list("pk"))


def announce(machine_ids: Iterable[int], correction: str = "") -> None:
    """Tell the floors above that these machines' facts changed, and so those of all that take hours from them."""
    changed = set(machine_ids)
    found = changed
    while found:
        found = _linked(Equipment, "hours_from", found, "id") - changed
        changed |= found
    if changed:
        machines_changed.send(Equipment, machine_ids=changed, correction=correction)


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


def _linked(model: type[Record], link: str, ids: set[int], column: str = "equipment_id") -> set[int]:
    rows = model._default_manager.order_by()
    return {pk for batch in batches(ids) for pk in rows.filter(**{f"{link}__in": batch}).values_list(column, flat=True)}
