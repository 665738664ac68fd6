"""The list of bearings in service: its filters and its columns."""

from datetime import date

import django_filters as filters
import django_tables2 as tables
from dateutil.relativedelta import relativedelta
from django import forms
from django.db.models import F, Q, QuerySet
from django.db.models.functions import Coalesce

from fleet.listing import DESK_ONLY, WIDE, FigureColumn, Table, cells_in, search_machines
from fleet.models import Bearing, Equipment, Site
from fleet.models.fields import key_of
from lifecalc import figures
from scheduling.models import IN_SERVICE, Assessment, Status

Rows = QuerySet[Assessment]


class BearingFilter(filters.FilterSet):
    q = filters.CharFilter(label="Machine or bearing", method="search")
    status = filters.ChoiceFilter(choices=[(each.value, each.label) for each in IN_SERVICE], empty_label="Any")
    site = filters.ModelChoiceFilter(queryset=Site.objects.all(), empty_label="All")
    criticality = filters.ChoiceFilter(
        "equipment__criticality", label="Criticality", choices=Equipment.Criticality.choices, empty_label="Any"
    )
    month = filters.DateFilter(method="in_month", input_formats=["%Y-%m"], widget=forms.HiddenInput)
    stale = filters.ChoiceFilter("stale_meter", choices=[("1", "Stale")], widget=forms.HiddenInput)

    def search(self, rows: Rows, _: str, text: str) -> Rows:
        for word in key_of(text).split()[:8]:
            rows = rows.filter(
                Q(installation__position_key__contains=word)
                | Q(installation__bearing__in=Bearing.objects.filter(key__contains=word))
                | Q(installation__equipment__in=search_machines(Equipment.objects.all(), word))
            )
        return rows

    def in_month(self, rows: Rows, _: str, start: date) -> Rows:
        last = start + relativedelta(day=31)
        return rows.exclude(status=Status.OVERDUE).filter(replace_by__range=(start, last))


_cell = cells_in("scheduling/cells")


def _blanks_last(rows: Rows, field: str, descending: bool) -> tuple[Rows, bool]:
    order = F(field).desc if descending else F(field).asc
    return rows.order_by(order(nulls_last=True), "pk"), True


class BearingTable(Table):
    anchor = "bearings"

    machine = _cell(
        "bearing", "Machine and position", order_by=("equipment__key", "installation__position_key"), attrs=WIDE
    )
    status = _cell("status", "Status", order_by=("urgency", "pk"))
    replace_by = _cell("replace_by", "Replace by")
    life_used_percent = _cell("life_used", "Life used")
    remaining_hours = FigureColumn(figures.life_hours, verbose_name="Hours left")
    designation = tables.Column(
        "Bearing", "installation__bearing__designation", order_by=("installation__bearing__key", "pk"), attrs=DESK_ONLY
    )

    def order_replace_by(self, rows: Rows, descending: bool) -> tuple[Rows, bool]:
        return _blanks_last(rows, "replace_by", descending)

    def order_life_used_percent(self, rows: Rows, descending: bool) -> tuple[Rows, bool]:
        shown = rows.alias(shown=F("life_used_percent") / Coalesce("field_factor", 1.0))
        return _blanks_last(shown, "shown", descending)

    def order_remaining_hours(self, rows: Rows, descending: bool) -> tuple[Rows, bool]:
        return _blanks_last(rows, "remaining_hours", descending)
