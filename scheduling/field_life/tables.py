"""The lists on the field life pages."""

from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

import django_tables2 as tables
from django.urls import reverse

from fleet.listing import NUMBER, WIDE, FigureColumn, Table
from fleet.templatetags.times import day
from lifecalc.figures import exact, percent, significant
from scheduling.field_life.adoption import in_force
from scheduling.field_life.fitting import MIN_FAILURES, GroupFit, fit_groups
from scheduling.field_life.groups import Tally


class GroupTable(Table):
    label = tables.Column(
        "Group", attrs=WIDE, linkify=lambda record: reverse("field-life-group", args=[record.group, record.value])
    )
    failed = FigureColumn(exact, "Failed", initial_sort_descending=True)
    removed = FigureColumn(exact, "Removed sound", initial_sort_descending=True)
    not_removed = FigureColumn(exact, "Still fitted", initial_sort_descending=True)
    factor = tables.Column("Share of rated life reached", empty_values=(), orderable=False, attrs=NUMBER)
    adopted = tables.Column("Adopted", empty_values=(), orderable=False, attrs=NUMBER)

    fits: dict[str, GroupFit]
    factors: dict[str, float]

    def fitted(self, group: str) -> "GroupTable":
        """Fits the groups on this page only."""
        shown = [row.record for row in self.paginated_rows]
        self.fits = {result.tally.value: result for result in fit_groups(shown)}
        self.factors = dict(in_force(group).values_list("value", "factor"))
        return self

    def render_factor(self, record: Tally) -> str:
        result = self.fits[record.value]
        too_few = record.failed - result.failures_left_out < MIN_FAILURES
        return result.factor_text or ("Too few failures" if too_few else "No fit")

    def render_adopted(self, record: Tally) -> str:
        return significant(self.factors.get(record.value), 2)


class RepeatTable(Table):
    tag = tables.Column("Machine", linkify=lambda record: reverse("equipment", args=[record["equipment_id"]]))
    name = tables.Column("Position")
    failures = FigureColumn(exact, "Failures", initial_sort_descending=True)
    mean_life_used_percent = FigureColumn(percent, "Mean life used (ISO 281)")
    last_failed = tables.Column("Last failed", initial_sort_descending=True)

    class Meta:
        empty_text = "No position has failed twice."

    def render_last_failed(self, value: datetime, record: dict[str, Any]) -> str:
        return day(value.astimezone(ZoneInfo(record["time_zone"])).date())
