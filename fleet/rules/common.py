"""Rules that every record obeys."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import ValidationError

from fleet.models import Record
from fleet.rules.batch import Batch
from fleet.rules.faults import Fault, time_faults


def field_faults(index: int, row: Record) -> Iterator[Fault]:
    """What is wrong with a row by itself."""
    links = [field for field in row._meta.concrete_fields if field.is_relation]
    for field in row._meta.concrete_fields:
        value = getattr(row, field.attname)
        if field.is_relation and not field.null and value is None:
            yield Fault(index, field.name, "This field is required.", "required")
        elif isinstance(value, str) and field.editable and "\x00" in value:
            yield Fault(index, field.name, "Text cannot hold a null character.")
        elif field.get_internal_type() == "DateTimeField":
            yield from time_faults(index, field.name, value, None)
    try:
        # Django checks each link with a query of its own; the database's foreign keys do that here.
        row.clean_fields(exclude={field.name for field in links})
        row.clean()
    except ValidationError as error:
        for name, errors in error.update_error_dict({}).items():
            yield from (Fault(index, name, each.messages[0], each.code or "invalid") for each in errors)


def repeats(batch: Batch[Any]) -> Iterator[Fault]:
    """No two rows share a natural key."""
    model = batch.model
    names = [str(model._meta.get_field(name).verbose_name) for name in model.natural_fields]
    key = " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
    for family in batch.families(model.natural_attributes[0]).values():
        seen = set()
        for index, row in family:
            if row.identity in seen and index is not None:
                message = f"Another {model._meta.verbose_name} has the same {key}."
                yield Fault(index, model.natural_fields[-1], message, "unique")
            seen.add(row.identity)
