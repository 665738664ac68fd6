"""The groups of installations that can share a fit, and what has become of their bearings."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Avg, Case, Count, F, IntegerField, Max, Min, Q, QuerySet, When

from fleet.bulk import Among
from fleet.models import Bearing, Equipment, Installation
from fleet.models.installations import FailureMode, Reason
from scheduling.models import Group

# From an installation to its group's value.
PATHS: dict[str, str] = {
    Group.DESIGNATION: "bearing_id",
    Group.MACHINE_CLASS: "equipment__machine_class",
    Group.KIND: "bearing__kind",
    Group.SITE: "equipment__site_id",
}
_NAMES: dict[str, str] = {Group.DESIGNATION: "bearing__designation", Group.SITE: "equipment__site__name"}
FAILED = Q(reason=Reason.FAILED, removed__isnull=False)


@dataclass(frozen=True, slots=True)
class Tally:
    """A group's bearings by their fate. `unexplained` are those of `removed` for which no reason was recorded."""

    group: str
    value: str
    label: str
    failed: int
    removed: int
    unexplained: int
    not_removed: int


def members(group: str, value: str) -> QuerySet[Installation]:
    """The installations of one group, past and present. A value that can name no group gives none."""
    named = value.isascii() and value.isdigit() and len(value) < 10 if group in _NAMES else value in _choices(group)
    return Installation.objects.filter(**{PATHS[group]: value}) if named else Installation.objects.none()


def numbered(group: str, values: Sequence[str]) -> tuple[QuerySet[Any], dict[str, int]]:
    """The installations of several groups, each with its group's `number`; and those numbers by value."""
    path = PATHS[group]
    if group in _NAMES:
        numbers = {value: int(value) for value in values}
        return Installation.objects.filter(Among(path, numbers.values())).annotate(number=F(path)), numbers
    numbers = {value: place for place, value in enumerate(values)}
    number = Case(
        *(When(Q((path, value)), then=place) for value, place in numbers.items()), output_field=IntegerField()
    )
    return Installation.objects.filter(Q((f"{path}__in", values))).annotate(number=number), numbers


def tallies(group: str, installations: QuerySet[Installation] | None = None) -> list[Tally]:
    """Every group of this sort that has a bearing, most failures first. Machines with no class are in no group."""
    rows = (Installation.objects.all() if installations is None else installations).order_by()
    counted = rows.values_list(PATHS[group], _NAMES.get(group, PATHS[group])).annotate(
        failed=Count("pk", filter=FAILED),
        sound=Count("pk", filter=Q(removed__isnull=False) & ~FAILED),
        unexplained=Count("pk", filter=Q(removed__isnull=False, reason="")),
        not_removed=Count("pk", filter=Q(removed=None)),
    )
    labels = _choices(group)
    found = [Tally(group, str(value), labels.get(name, name), *counts) for value, name, *counts in counted if value]
    return sorted(found, key=lambda tally: (-tally.failed, tally.label.casefold()))


def tally_of(group: str, value: str) -> Tally | None:
    return next(iter(tallies(group, members(group, value))), None)


def _choices(group: str) -> dict[str, str]:
    if group == Group.KIND:
        return {value: str(label) for value, label in Bearing._meta.get_field("kind").flatchoices}
    if group == Group.MACHINE_CLASS:
        return {value: str(label) for value, label in Equipment._meta.get_field("machine_class").flatchoices}
    return {}


def failure_modes(installations: QuerySet[Installation]) -> list[tuple[str, int]]:
    """Each mode's name and count, most frequent first."""
    counted = installations.filter(FAILED).values_list("failure_mode").annotate(count=Count("pk"))
    names = {"": "Not recorded", **dict(FailureMode.choices)}
    return [(str(names.get(mode, mode)), count) for mode, count in counted.order_by("-count", "failure_mode")]


def repeat_failures(installations: QuerySet[Installation]) -> QuerySet[Any, Any]:
    """The positions with two failures or more, worst first."""
    positions = installations.filter(FAILED).values(
        "equipment_id", "position_key", tag=F("equipment__tag"), time_zone=F("equipment__site__time_zone")
    )
    return (
        positions.annotate(
            name=Min("position"),
            failures=Count("pk"),
            last_failed=Max("removed"),
            mean_life_used_percent=Avg("assessment__life_used_percent"),
        )
        .filter(failures__gte=2)
        .order_by("-failures", "-last_failed", "tag", "position_key")
    )
