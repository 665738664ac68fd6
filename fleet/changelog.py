"""Who changed what in a machine's records, with the old values."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from fleet.clock import spell
from fleet.models import DutyChange, Equipment, Installation, LoadModel
from lifecalc.figures import exact


@dataclass(frozen=True, slots=True)
class Change:
    time: datetime
    author: str
    subject: str
    what: str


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
    earlier = type(version).objects.filter(id=version.id, history_id__lt=version.history_id).order_by("history_id")
    before = earlier.last() if version.history_type == "~" else None
    if before is None:
        return {"+": "added", "-": "deleted", "~": "changed"}[version.history_type]
    return "; ".join(_differences(version, before, machine)) or "saved unchanged"


def _differences(version: Any, before: Any, machine: Equipment) -> Iterator[str]:
    for change in version.diff_against(before, foreign_keys_are_objs=True).changes:
        label = version.instance_type._meta.get_field(change.field).verbose_name
        yield f"{label} {_shown(change.old, machine)} → {_shown(change.new, machine)}"


def _shown(value: object, machine: Equipment) -> str:
    if isinstance(value, datetime):
        return spell(value, machine.zone)
    if isinstance(value, float):
        return exact(value)
    return "blank" if value in (None, "") else str(value)
