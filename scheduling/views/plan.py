"""The timeline of the coming twelve months."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from math import ceil

from django.db.models import Count, Q
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils import timezone

from fleet.listing import Counted, csv_download, wants_csv
from fleet.models import Shutdown
from scheduling.models import Status
from scheduling.plan.coming import lines, with_names
from scheduling.plan.track import Track
from scheduling.views.plan_list import HEADER, PlanTable, cell, exported, filtered_plan

PASSED = "passed"
TRACK = {"th": {"class": "track"}, "td": {"class": "track wide unlabelled"}}


@dataclass(frozen=True, slots=True)
class Bar:
    key: str
    month: date | None
    count: int
    percent: int


def timeline(request: HttpRequest) -> HttpResponseBase:
    now = timezone.now()
    found, plan = filtered_plan(request, now)
    months = {PASSED: None, **{f"{month:%Y-%m}": month for month in plan.horizon.months}}
    chosen = request.GET.get("month", "")
    rows = plan.in_month(months[chosen]) if chosen in months else plan.rows
    if wants_csv(request):
        return csv_download("plan", HEADER, (list(exported(line)) for line in lines(rows, now)))

    horizon = plan.horizon
    shutdowns = Shutdown.objects.filter(site__in=plan.sites, end__gte=horizon.first, start__lte=horizon.last)
    track = Track(horizon, shutdowns)
    column = cell("plan/track_cell", "Timeline", orderable=False, attrs=TRACK)
    counts = plan.counts()
    listed = Counted(with_names(rows), counts[months[chosen]] if chosen in months else counts.total())
    table = PlanTable(listed, extra_columns=[("track", column)])
    for row in table.shown(request, now):
        row.marks = track.marks(row.line)
    unknown = plan.in_service.filter(status=Status.UNKNOWN)
    context = {
        "filter": found,
        "plan": plan,
        "table": table,
        "grid": render_to_string("scheduling/plan/grid.html", {"track": track}),  # The same behind every row.
        "bars": _bars(counts, months),
        "chosen": chosen if chosen in months else "",
        "unknown": unknown.aggregate(count=Count("pk", filter=Q(planned_for=None)))["count"],
        "shutdowns": shutdowns.select_related("site"),
    }
    return render(request, "scheduling/plan/timeline.html", context)


def _bars(counts: Counter[date | None], months: dict[str, date | None]) -> list[Bar]:
    most = max(counts.values(), default=1)
    return [Bar(key, month, counts[month], ceil(100 * counts[month] / most)) for key, month in months.items()]
