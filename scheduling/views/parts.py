"""The parts list."""

from datetime import date
from typing import Any

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone

from fleet.listing import WIDE, FigureColumn, Table, csv_download, wants_csv
from scheduling.models import Status
from scheduling.plan.parts import Part, parts_list
from scheduling.views.plan_list import MOST_PRINTED, cell, filtered_plan

SUM = {"cell": {"class": "num sum"}}


class PartsTable(Table):
    designation = cell("plan/part_cell", "Designation", attrs=WIDE)
    needed = FigureColumn("{:,}".format, "Total", attrs=SUM)
    expected_failures = FigureColumn("{:,.2f}".format, "Expected failures, 90 days")
    stock = FigureColumn("{:,}".format, "Stock for 95\N{NO-BREAK SPACE}%", attrs=SUM)


def parts(request: HttpRequest) -> HttpResponseBase:
    found, plan = filtered_plan(request, timezone.now())
    months: dict[str, date | None] = {"now": None, **{f"{month:%Y-%m}": month for month in plan.horizon.months}}
    rows = [_row(part, months) for part in parts_list(plan)]
    if wants_csv(request):
        header = ["designation", "manufacturer", *months, "needed", "expected_failures", "stock", "without_risk"]
        return csv_download("parts", header, ([row[name] for name in header] for row in rows))
    columns = [
        (key, FigureColumn(_count, f"{month:%b %Y}" if month else "Now", orderable=False))
        for key, month in months.items()
    ]
    table = PartsTable(rows, extra_columns=columns, sequence=("designation", *months, "...")).paged(request)
    if "print" in request.GET:
        table.paginate(per_page=MOST_PRINTED)
    unknown = plan.in_service.filter(status=Status.UNKNOWN).count()
    context = {"filter": found, "plan": plan, "table": table, "unknown": unknown}
    return render(request, "scheduling/plan/parts.html", context)


def _count(count: int) -> str:
    return f"{count:,}" if count else ""


def _row(part: Part, months: dict[str, date | None]) -> dict[str, Any]:
    return {
        "designation": part.designation,
        "manufacturer": part.manufacturer,
        **{key: part.needed[month] for key, month in months.items()},
        "needed": part.total,
        "expected_failures": round(part.spares.expected_failures, 3),
        "stock": part.spares.stock,
        "without_risk": part.spares.unknown,
    }
