from typing import Any

import django_filters as filters
from django.db.models import QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_safe

from fleet.bulk import Among
from fleet.listing import Table, csv_download, wants_csv
from scheduling.models import Assessment, Status
from scheduling.risks import tables as risk_tables
from scheduling.risks.ranking import WEIGHTS, ranked_bearings, ranked_machines
from scheduling.views.bearing_list import BearingFilter

NOTHING_YET = "No bearing has a risk yet. Add machines with their bearings, loads and hours."


class RiskFilter(BearingFilter):
    status = month = stale = None
    show = filters.ChoiceFilter(
        label="Show", choices=[("machines", "Machines")], empty_label="Bearings", method="leave"
    )
    until = filters.ChoiceFilter(
        label="Rank by", choices=[("shutdown", "Before the shutdown")], empty_label="Next 90 days", method="leave"
    )

    def search(self, rows: QuerySet[Assessment], _: str, text: str) -> QuerySet[Assessment]:
        found = super().search(rows, _, text)
        if not self.form.cleaned_data.get("show"):
            return found
        # A machine's chance needs all of its bearings, not only those that match. The machines are fetched first:
        # with no statistics yet, PostgreSQL would go through a subquery once for each bearing.
        return rows.filter(Among("equipment_id", set(found.values_list("equipment_id", flat=True))))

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
