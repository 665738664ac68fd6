"""The list of machines, and one machine's page."""

from typing import Any

import django_filters as filters
import django_tables2 as tables
from django.db.models import F, OuterRef, QuerySet, Subquery
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.utils import timezone

from fleet.changelog import latest_changes
from fleet.forms import author_of, on_site_clock
from fleet.listing import DESK_ONLY, WIDE, DayColumn, Table, csv_download, search_machines, wants_csv
from fleet.models import Equipment, Reading, Site
from fleet.views.hours_tables import ReadingTable, RuntimeTable
from scheduling import engine
from scheduling.models import Assessment

Machines = QuerySet[Equipment]


class MachineFilter(filters.FilterSet):
    q = filters.CharFilter(label="Tag or name", method=lambda machines, _, text: search_machines(machines, text))
    site = filters.ModelChoiceFilter(queryset=Site.objects.all(), empty_label="All")
    criticality = filters.ChoiceFilter(choices=Equipment.Criticality.choices, empty_label="Any")


class MachineTable(Table):
    tag = tables.TemplateColumn(
        template_name="scheduling/cells/machine.html", verbose_name="Machine", order_by="key", attrs=WIDE
    )
    status = tables.Column("Most urgent bearing", order_by=("urgency", "key"))
    replace_by = DayColumn("Replace by", orderable=False)
    last_fact_on = DayColumn("Hours last recorded", order_by=("last_fact_on", "key"))
    site = tables.Column(order_by=("site__key", "key"), attrs=DESK_ONLY)
    criticality = tables.Column(orderable=False, attrs=DESK_ONLY)

    def render_status(self, value: str) -> str:
        return render_to_string("parts/status.html", {"status": value})


def _with_worst_bearing(machines: Machines) -> Machines:
    own = Assessment.objects.filter(equipment=OuterRef("pk"))
    # Adding 0 keeps PostgreSQL, while it has no statistics, from walking the fleet's urgency index for each machine.
    worst, soonest = own.order_by(F("urgency") + 0), own.exclude(replace_by=None).order_by("replace_by")
    columns = {name: Subquery(worst.values(name)[:1]) for name in ("status", "urgency", "last_fact_on")}
    columns["replace_by"] = Subquery(soonest.values("replace_by")[:1])
    return machines.select_related("site", "parent").annotate(**columns)


def equipment_list(request: HttpRequest) -> HttpResponseBase:
    found = MachineFilter(request.GET, Equipment.objects.all())
    table = MachineTable(_with_worst_bearing(found.qs)).paged(request)
    if wants_csv(request):
        header = ("tag", "name", "site", "parent", "criticality", "status", "replace_by", "last_fact_on")
        columns = ("tag", "name", "site__name", "parent__tag", *header[4:])
        return csv_download("machines", header, table.data.data.values_list(*columns).iterator())
    return render(request, "scheduling/equipment_list.html", {"filter": found, "table": table})


def equipment(request: HttpRequest, pk: int) -> HttpResponseBase:
    machine = get_object_or_404(Equipment.objects.select_related("site", "parent", "duty_cycle", "hours_from"), pk=pk)
    readings = Reading.objects.filter(equipment=machine).select_related("author").order_by("-time")
    if wants_csv(request):
        rows = (_reading_cells(machine, each) for each in readings.valid().iterator())
        return csv_download("readings", ("equipment", "time", "hours", "event", "old_hours"), rows)
    now = timezone.now()
    explained = engine.explain(pk, now)
    installations = machine.installations.filter(pk__in=explained).select_related("bearing")
    stays = [(each, explained[each.pk].figures) for each in installations]
    parts = MachineTable(_with_worst_bearing(machine.children.all()), prefix="parts-", exclude=("site",)).paged(request)
    parts.anchor, parts.exportable = "parts", False
    runtime = RuntimeTable(machine.runtime.order_by("-start"), machine).paged(request)
    context = {
        "machine": machine,
        "retired": bool(machine.retired and machine.retired <= now),
        "fitted": [stay for stay in stays if not stay[0].removed],
        "removed": sorted(
            (stay for stay in stays if stay[0].removed), key=lambda stay: stay[0].installed, reverse=True
        ),
        "rate": next((each.history.rate for each in explained.values() if each.history), None),
        "parts": parts if parts.paginator.count else None,
        "readings": ReadingTable(readings.valid(), machine, author_of(request)).paged(request),
        "voided": readings.exclude(voided_at=None).select_related("voided_by")[:50],
        "runtime": runtime if runtime.paginator.count else None,
        "duty_changes": machine.duty_changes.select_related("duty_cycle"),
        "changes": latest_changes(machine, 6),
    }
    return render(request, "scheduling/equipment.html", context)


def _reading_cells(machine: Equipment, reading: Reading) -> tuple[Any, ...]:
    time = on_site_clock(reading.time, machine.zone) if reading.date_only else reading.time.astimezone(machine.zone)
    return machine.tag, time, reading.hours, reading.event, reading.old_hours
