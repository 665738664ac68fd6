from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone

from fleet.listing import csv_download, wants_csv
from fleet.models import Equipment
from fleet.services.estimates import with_assumed_loads, without_loads
from scheduling.models import Assessment
from scheduling.notices.health import mail_trouble
from scheduling.overview import overview
from scheduling.status import COLUMNS, csv_cells, status_row
from scheduling.views.bearing_list import BearingFilter, BearingTable


def dashboard(request: HttpRequest) -> HttpResponseBase:
    now = timezone.now()
    rows = Assessment.objects.in_service().with_names().order_by("urgency", "pk")
    found = BearingFilter(request.GET, rows)
    table = BearingTable(found.qs).paged(request)
    if wants_csv(request):
        every = table.data.data.select_related("installation__equipment__site").iterator()
        return csv_download("bearings", COLUMNS, (csv_cells(status_row(each.installation, each)) for each in every))
    chosen = found.form.cleaned_data
    summary = overview(chosen.get("site"), now)
    here = {"site": chosen["site"]} if chosen.get("site") else {}
    bare = Equipment.objects.filter(retired=None, installations=None, power_kw__isnull=False, **here)
    context = {
        "overview": summary,
        "filter": found,
        "chosen": chosen,
        "table": table,
        "mail_trouble": mail_trouble(now),
        "without_loads": without_loads().filter(**here).count,
        "assumed_loads": with_assumed_loads().filter(**here).count(),
        "without_bearings": bare.count,
        "empty": not summary.total and not chosen.get("site"),
        "has_machines": bool(summary.total) or Equipment.objects.exists(),
    }
    return render(request, "scheduling/dashboard.html", context)
