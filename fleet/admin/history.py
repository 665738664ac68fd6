"""A row's past, and that of its inline rows: who changed what, with the old values."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import tzinfo
from typing import Any

from fleet.changelog import Value, changed_values
from fleet.clock import spell
from fleet.models import Record

PAGE_SIZE = 30
KINDS = {"+": "Added", "~": "Changed", "-": "Deleted"}


@dataclass(frozen=True, slots=True)
class Version:
    time: str
    author: str
    what: str
    values: list[Value]


def versions_of(row: Record, parts: Sequence[type[Record]], zone: tzinfo, page: int) -> tuple[list[Version], bool]:
    """One page of them, the latest first, and whether there are earlier ones."""
    sources = [type(row).history.filter(id=row.pk)]
    for part in parts:
        link = next(field for field in part._meta.concrete_fields if field.related_model is type(row))
        sources.append(part.history.filter(**{link.attname: row.pk}))
    end = page * PAGE_SIZE
    found = [record for source in sources for record in source.select_related("history_user")[: end + 1]]
    found.sort(key=lambda record: record.history_date, reverse=True)
    return [_version(record, zone) for record in found[end - PAGE_SIZE : end]], len(found) > end


def _version(record: Any, zone: tzinfo) -> Version:
    names = (getattr(record, name, "") for name in ("step", "position"))
    what = f"{KINDS[record.history_type]} {record.instance_type._meta.verbose_name} {', '.join(filter(None, names))}"
    author = str(record.history_user or "A command")
    return Version(spell(record.history_date, zone), author, what.strip(), list(changed_values(record, zone)))
