"""Finds the rows that a request names."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from fleet.batches import batches
from fleet.exchange.spec import name_field
from fleet.models import Equipment
from fleet.models.fields import key_of
from fleet.services import Fault


def named(model: Any, names: Iterable[str]) -> dict[str, Any]:
    """By key."""
    rows = model.objects.select_related("site") if model is Equipment else model.objects.all()
    return {row.key: row for keys in batches({key_of(name) for name in names}) for row in rows.filter(key__in=keys)}


def resolve(rows: Sequence[dict[str, Any]], field: str, model: Any) -> list[Fault]:
    """Put the linked row in place of each name under `field`, and None in place of a blank."""
    found = named(model, (row[field] for row in rows if row.get(field)))

    def faults() -> Iterator[Fault]:
        for index, row in enumerate(rows):
            if field in row:
                name = row[field]
                row[field] = found.get(key_of(name)) if name else None
                if name and not row[field]:
                    yield Fault(index, field, f"{no_such(model, name)} Check the spelling, or add it first.", "missing")

    return list(faults())


def no_such(model: Any, name: str) -> str:
    return f"There is no {model._meta.verbose_name} with the {name_field(model)} “{name}”."
