"""Choosing the machines of a round or of a sheet of labels."""

from typing import Any

import django_filters as filters
from django.core.paginator import Page, Paginator
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpRequest
from django.utils import timezone

from fleet.listing import search_machines
from fleet.models import Equipment, Installation, Reading, Site
from fleet.models.fields import key_of


class MachineChoice(filters.FilterSet):
    q = filters.CharFilter(label="Tag or name", method="search")
    site = filters.ModelChoiceFilter(queryset=Site.objects.all(), empty_label="All")
    parent = filters.CharFilter(label="Part of (tag)", method="within")

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(request.GET, _on_the_floor())

    def page(self, size: int) -> Page[Equipment]:
        # A filter that is at fault would be left out, and the list be longer than was asked for.
        machines = self.qs if self.is_valid() else self.qs.none()
        return Paginator(machines.prefetch_related("site", "hours_from"), size).get_page(self.data.get("page"))

    def search(self, machines: QuerySet[Equipment], name: str, text: str) -> QuerySet[Equipment]:
        return search_machines(machines, text)

    def within(self, machines: QuerySet[Equipment], name: str, tag: str) -> QuerySet[Equipment]:
        """That machine and its parts, at any depth."""
        groups = level = set(Equipment.objects.filter(key=key_of(tag)).values_list("pk", flat=True))
        while level := set(Equipment.objects.filter(_any("parent"), parent__in=level).values_list("pk", flat=True)):
            groups = groups | level
        return machines.filter(Q(pk__in=groups) | Q(parent__in=groups))


def _on_the_floor() -> QuerySet[Equipment]:
    """Machines in service, without the lines and sets that only group others."""
    # As a set of its own: with OR between the subqueries, PostgreSQL took twenty times as long.
    groups = Equipment.objects.filter(
        _any("parent"),
        ~_any("hours_from"),
        ~_any("equipment", Installation.objects.all()),
        ~_any("equipment", Reading.objects.valid()),
    )
    return Equipment.objects.filter(Q(retired=None) | Q(retired__gt=timezone.now())).exclude(pk__in=groups)


def _any(link: str, rows: QuerySet[Any] | None = None) -> Exists:
    """Whether one of these rows, or else some machine, points to the machine by that link."""
    return Exists((Equipment.objects.all() if rows is None else rows).filter(**{link: OuterRef("pk")}))
