"""The list of replacement work."""

from collections.abc import Iterator
from datetime import date
from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import Case, F, Q, QuerySet, When
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone

from fleet.listing import WIDE, Table, csv_download, wants_csv
from fleet.models import Site
from fleet.models.fields import key_of
from scheduling.models import Work, WorkState
from scheduling.plan.dates import days_late, today_at
from scheduling.views.alert_list import search_installations

HEADER = [
    "equipment",
    "position",
    "bearing",
    "site",
    "state",
    "planned_for",
    "replace_by",
    "assignee",
    "work_order",
    "note",
    "replaced",
    "reason",
    "failure_mode",
    "new_bearing",
    "closed_by",
    "closing_note",
    "undone_by",
    "undo_note",
]


class WorkFilter(django_filters.FilterSet):
    q = django_filters.CharFilter(label="Machine, bearing, assignee or work order", method="search")
    state = django_filters.ChoiceFilter(choices=WorkState.choices, empty_label="Any")
    site = django_filters.ModelChoiceFilter(
        "installation__equipment__site", label="Site", queryset=Site.objects.all(), empty_label="All"
    )

    def search(self, rows: QuerySet[Work], _: str, text: str) -> QuerySet[Work]:
        return rows.filter(
            Q(installation__in=search_installations(text))
            | Q(installation__bearing__key__contains=key_of(text))
            | Q(assignee__icontains=text)
            | Q(work_order__icontains=text)
        )


def _cell(name: str, *args: Any, **options: Any) -> tables.TemplateColumn:
    return tables.TemplateColumn(
        *args, template_name="scheduling/work/cells.html", extra_context={"cell": name}, **options
    )


class WorkTable(Table):
    bearing = _cell(
        "bearing",
        verbose_name="Machine and position",
        order_by=("installation__equipment__key", "installation__position_key"),
        attrs=WIDE,
    )
    state = _cell("state", order_by=("state", "-closed_at"))
    planned_for = _cell("planned_for", order_by=("planned_for", "pk"))
    assignee = tables.Column()
    work_order = tables.Column()
    actions = _cell("actions", verbose_name="Next", orderable=False, attrs=WIDE)


def work_list(request: HttpRequest) -> HttpResponseBase:
    waiting = Case(When(state=WorkState.PLANNED, then="planned_for"))
    rows = (
        Work.objects.with_names()
        .annotate(replace_by=F("installation__assessment__replace_by"))
        .order_by(waiting.asc(nulls_last=True), F("closed_at").desc(nulls_last=True), "pk")
    )
    found = WorkFilter(request.GET, rows)
    if wants_csv(request):
        return csv_download("work", HEADER, _csv_rows(found.qs))
    table = WorkTable(found.qs).paged(request)
    table.page.object_list.data = shown = list(table.page.object_list.data)
    for work in shown:
        today = today_at(work.installation.equipment.site, timezone.now())
        work.missed = (work.planned_for or date.max) < today
        work.days_late = days_late(work.planned_for, work.replace_by)
    return render(request, "scheduling/work/list.html", {"filter": found, "table": table, "any": rows.exists()})


def _csv_rows(rows: QuerySet[Any]) -> Iterator[tuple[object, ...]]:
    for work in rows.iterator(2000):
        old = work.installation
        machine = old.equipment
        yield (
            *(machine.tag, old.position, old.bearing.designation, machine.site.name, work.state),
            *(work.planned_for, work.replace_by, work.assignee, work.work_order, work.note),
            work.replaced and work.replaced.astimezone(machine.zone),
            *(work.reason, work.failure_mode, work.new_designation),
            *(work.closed_by and work.closed_by.username, work.closing_note),
            *(work.undone_by and work.undone_by.username, work.undo_note),
        )
