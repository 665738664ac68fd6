"""The overview of the plant's failures: by group, by mode, and by position."""

from typing import Any
from zoneinfo import ZoneInfo

from django import forms
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_safe

from fleet.listing import csv_download, wants_csv
from fleet.models import Installation
from fleet.models.fields import key_of
from scheduling.field_life.fitting import MIN_FAILURES, GroupFit, fit_groups
from scheduling.field_life.groups import failure_modes, repeat_failures, tallies
from scheduling.field_life.tables import GroupTable, RepeatTable
from scheduling.models import Calibration, Group

REPEATS_SHOWN = 5
GROUP_COLUMNS = ("group", "failed", "removed_sound", "still_fitted", "factor", "factor_low", "factor_high", "shape")
REPEAT_COLUMNS = ("equipment", "position", "failures", "mean_life_used_percent", "last_failed")


class SearchForm(forms.Form):
    q = forms.CharField(label="Name", required=False, widget=forms.SearchInput)

    def given(self, name: str) -> str:
        self.is_valid()
        return str(self.cleaned_data.get(name, ""))


class GroupForm(SearchForm):
    by = forms.ChoiceField(label="Group by", choices=Group.choices, required=False)


@require_safe
def overview(request: HttpRequest) -> HttpResponseBase:
    form = GroupForm(request.GET)
    group, wanted = form.given("by") or Group.DESIGNATION.value, key_of(form.given("q"))
    groups = [tally for tally in tallies(group) if wanted in key_of(tally.label)]
    if wants_csv(request):
        return csv_download("field-life", GROUP_COLUMNS, map(_group_row, fit_groups(groups)))
    empty = (
        "No machine with a bearing has a class yet." if group == Group.MACHINE_CLASS else "No bearing is fitted yet."
    )
    table = GroupTable(groups, empty_text=None if wanted else empty)
    table.paged(request)
    context = {
        "filter": {"form": form},
        "table": table.fitted(group),
        "min_failures": MIN_FAILURES,
        "adopted": Calibration.objects.filter(withdrawn_at=None).order_by("label"),
        **failure_panels(Installation.objects.all()),
    }
    return render(request, "scheduling/field_life/overview.html", context)


def failure_panels(installations: QuerySet[Installation]) -> dict[str, Any]:
    """What field_life/failures.html needs."""
    worst = list(repeat_failures(installations)[:REPEATS_SHOWN])
    return {"modes": failure_modes(installations), "repeats": RepeatTable(worst, orderable=False)}


def _group_row(result: GroupFit) -> list[object]:
    tally, fit = result.tally, result.fit
    figures = (fit.b10.value, fit.b10.low, fit.b10.high, fit.shape.value) if fit else ()
    rounded = [float(f"{figure:.4g}") for figure in figures] if fit else [None] * 4
    return [tally.label, tally.failed, tally.removed, tally.not_removed, *rounded]


@require_safe
def repeats(request: HttpRequest) -> HttpResponseBase:
    form = SearchForm(request.GET)
    wanted = key_of(form.given("q"))
    found = Installation.objects.filter(Q(equipment__key__contains=wanted) | Q(position_key__contains=wanted))
    positions = repeat_failures(found)
    if wants_csv(request):
        return csv_download("repeat-failures", REPEAT_COLUMNS, map(_repeat_row, positions))
    context = {"filter": {"form": form}, "table": RepeatTable(positions).paged(request)}
    return render(request, "scheduling/field_life/repeats.html", context)


def _repeat_row(row: dict[str, Any]) -> list[object]:
    used, last = row["mean_life_used_percent"], row["last_failed"].astimezone(ZoneInfo(row["time_zone"]))
    return [row["tag"], row["name"], row["failures"], used and round(used, 2), last]
