"""Who changed what in a machine's records, with the old values."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, tzinfo
from typing import Any

from django.core.exceptions import ObjectDoesNotExist
from django.db import models

from fleet.clock import spell
from fleet.models import DutyChange, Equipment, Installation, LoadModel
from lifecalc.figures import exact


@dataclass(frozen=True, slots=True)
class Change:
    time: datetime
    author: str
    subject: str
    what: str


@dataclass(frozen=True, slots=True)
class Value:
    label: str
    old: str
    new: str


def latest_changes(machine: Equipment, count: int) -> list[Change]:
    versions = [
        Equipment.history.filter(id=machine.pk),
        *(model.history.filter(equipment_id=machine.pk) for model in (Installation, DutyChange, LoadModel)),
    ]
    latest = (version for each in versions for version in each.select_related("history_user")[:count])
    newest = sorted(latest, key=lambda version: version.history_date, reverse=True)[:count]
    return [
        Change(version.history_date, str(version.history_user or ""), _subject(version), _what(version, machine))
        for version in newest
    ]


def _subject(version: Any) -> str:
    name = version.instance_type._meta.verbose_name
    return f"{name.capitalize()} {getattr(version, 'position', '')}".strip()


def _what(version: Any, machine: Equipment) -> str:
    if version.history_type != "~":
        return "added" if version.history_type == "+" else "deleted"
    values = changed_values(version, machine.zone)
    return "; ".join(f"{each.label} {each.old} → {each.new}" for each in values) or "saved unchanged"


def changed_values(record: Any, zone: tzinfo) -> Iterator[Value]:
    """The fields that one version of a row set, changed or took away, as people read them."""
    old = _before(record) if record.history_type == "~" else record if record.history_type == "-" else None
    new = None if record.history_type == "-" else record
    for field in record.instance_type._meta.concrete_fields:
        if field.editable and not field.primary_key:
            before, after = (getattr(each, field.attname, None) for each in (old, new))
            if before != after and (before not in (None, "") or after not in (None, "")):
                yield Value(str(field.verbose_name), _shown(old, field, zone), _shown(new, field, zone))


def _before(record: Any) -> Any:
    # By id: `prev_record` goes by time, and misses a version that was written in the same instant.
    return type(record).objects.filter(id=record.id, history_id__lt=record.history_id).order_by("history_id").last()


def _shown(record: Any, field: models.Field, zone: tzinfo) -> str:
    if record is None:
        return ""
    try:
        value = getattr(record, field.name)
    except ObjectDoesNotExist:
        return "since deleted"
    match value:
        case None | "":
            return "blank"
        case bool():
            return "yes" if value else "no"
        case datetime():
            return spell(value, zone)
        case float():
            return exact(value)
    return str(dict(field.flatchoices).get(value, value))
