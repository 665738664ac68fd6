"""What the plan's lists share: their filters, their columns and their export."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django.http import HttpRequest

from fleet.listing import WIDE, Table, cells_in
from scheduling.plan.coming import Line, Plan, bearings, quantity
from scheduling.views.bearing_list import BearingFilter

MOST_PRINTED = 500
HEADER = (
    *("site", "equipment", "name", "position", "bearing", "quantity", "status", "life_used_percent"),
    *("replace_by", "replace_earliest", "replace_latest", "proposed_for", "planned_for", "assignee", "work_order"),
)


class PlanFilter(BearingFilter):
    month = stale = status = None


def filtered_plan(request: HttpRequest, now: datetime) -> tuple[PlanFilter, Plan]:
    found = PlanFilter(request.GET, bearings())
    return found, Plan(found.qs, found.form.cleaned_data.get("site"), now)


cell = cells_in("scheduling")


class PlanTable(Table):
    machine = cell(
        "plan/bearing_cell",
        "Machine and position",
        order_by=("equipment__key", "installation__position_key"),
        attrs=WIDE,
    )
    status = cell("cells/status", "Status", order_by=("urgency", "pk"))
    replace_by = cell("cells/replace_by", "Replace by", order_by=("replace_by", "pk"))
    work = cell("plan/work_cell", "Work", order_by=("planned_for", "replace_by", "pk"), attrs={"td": {"class": "wide"}})

    def shown(self, request: HttpRequest, now: datetime) -> list[Any]:
        """Sort and page it, and give the rows on the page their `line`. For paper the page is a long one."""
        self.paged(request)
        if "print" in request.GET:
            self.paginate(per_page=MOST_PRINTED)
        rows = self.page.object_list.data = list(self.page.object_list.data)
        for row in rows:
            row.line = Line.of(row, now)
        return rows


def exported(line: Line) -> Iterator[object]:
    row, installation = line.row, line.row.installation
    yield from (row.site.name, row.equipment.tag, row.equipment.name, installation.position)
    yield from (installation.bearing.designation, quantity(installation.arrangement), row.status)
    yield None if row.life_used_percent is None else round(row.life_used_percent, 1)
    yield from (row.replace_by, row.replace_earliest, row.replace_latest, line.proposal and line.proposal.day)
    yield from (row.planned_for, row.assignee, row.work_order)
