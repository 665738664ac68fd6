from typing import Any

import django_filters as filters
from django import forms
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_safe

from fleet.listing import Table, csv_download, wants_csv
from fleet.models import Equipment, Site
from fleet.models.fields import key_of
from scheduling import risk_tables
from scheduling.models import Assessment, Status
from scheduling.risk import WEIGHTS, ranked_bearings, ranked_machines

NOTHING_YET = "No bearing has a risk yet. Add machines with their bearings, loads and hours."


class RiskFilter(filters.FilterSet):
    q = filters.CharFilter(label="Search", method="search", widget=forms.SearchInput)
    site = filters.ModelChoiceFilter(label="Site", queryset=Site.objects.all(), empty_label="All")
    criticality = filters.ChoiceFilter(
        "equipment__criticality", label="Criticality", choices=Equipment.Criticality.choices, empty_label="All"
    )
    show = filters.ChoiceFilter(
        label="Show", choices=[("machines", "Machines")], empty_label="Bearings", method="leave"
    )
    until = filters.ChoiceFilter(
        label="Rank by", choices=[("shutdown", "Before the shutdown")], empty_label="Next 90 days", method="leave"
    )

    def search(self, assessments: QuerySet[Assessment], name: str, text: str) -> QuerySet[Assessment]:
        for word in key_of(text).split()[:10]:
            found = Q(equipment__key__contains=word) | Q(equipment__name__icontains=word)
            # A machine's chance needs all of its bearings, so there the search must not pick among them.
            if not self.form.cleaned_data.get("show"):
                found |= Q(installation__position_key__contains=word) | Q(installation__bearing__key__contains=word)
            assessments = assessments.filter(found)
        return assessments

    def leave(self, assessments: QuerySet[Assessment], name: str, value: Any) -> QuerySet[Assessment]:
        return assessments


@require_safe
def risk(request: HttpRequest) -> HttpResponseBase:
    search = RiskFilter(request.GET, Assessment.objects.all())
    assessments = search.qs
    horizon = search.form.cleaned_data.get("until") or "soon"
    empty_text = None if request.GET else NOTHING_YET
    table: Table
    if search.form.cleaned_data.get("show"):
        machines = ranked_machines(assessments, horizon)
        if wants_csv(request):
            return csv_download("machine-risk", risk_tables.MACHINE_COLUMNS, risk_tables.machine_rows(machines))
        table = risk_tables.MachineRiskTable(machines, empty_text=empty_text)
    else:
        bearings = ranked_bearings(assessments, horizon)
        names = ("equipment", "installation__bearing")
        if wants_csv(request):
            rows = risk_tables.bearing_rows(bearings.select_related(*names))
            return csv_download("risk", risk_tables.BEARING_COLUMNS, rows)
        # Joined, the names would be carried through the sort of the whole fleet.
        table = risk_tables.BearingRiskTable(bearings.prefetch_related(*names), empty_text=empty_text)
    context = {
        "filter": search,
        "table": table.paged(request),
        "unknown": assessments.filter(status=Status.UNKNOWN).count(),
        "weights": WEIGHTS,
    }
    return render(request, "scheduling/risk.html", context)
