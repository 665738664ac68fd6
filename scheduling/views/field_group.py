"""One group's fit, the threshold with the least cost, and adopting or withdrawing its factor."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from fleet.forms import author_of
from fleet.listing import csv_download, wants_csv
from fleet.models import Installation
from lifecalc.figures import significant
from lifecalc.forecast.weibull import Fit, least_cost_threshold
from scheduling.field_life import adoption
from scheduling.field_life.fitting import GroupFit, fit_groups, with_ages
from scheduling.field_life.groups import Tally, members, tally_of
from scheduling.field_life.plot import probability_plot
from scheduling.models import Calibration, Group
from scheduling.views.field_life import failure_panels


class CostForm(forms.Form):
    planned = forms.FloatField(label="Cost of a planned change", min_value=0.01, max_value=1e12)
    unplanned = forms.FloatField(label="Cost of an unplanned change", min_value=0.01, max_value=1e12)


class AdoptForm(forms.Form):
    seen = forms.FloatField()


@require_safe
def group_page(request: HttpRequest, group: str, value: str) -> HttpResponseBase:
    if group not in Group.values:
        raise Http404
    decisions = list(
        Calibration.objects.filter(group=group, value=value)
        .select_related("adopted_by", "withdrawn_by")
        .order_by("-adopted_at", "-pk")
    )
    # A factor must stay within reach of withdrawal even after its group has emptied.
    tally = tally_of(group, value) or (Tally(group, value, decisions[0].label, 0, 0, 0, 0) if decisions else None)
    if tally is None:
        raise Http404
    installations = members(group, value)
    if wants_csv(request):
        return _lives_csv(installations)
    (result,) = fit_groups([tally])
    adopted = next((each for each in decisions if each.withdrawn_at is None), None)
    context = {
        "tally": tally,
        "sort": Group(group).label,
        "result": result,
        "decisions": decisions,
        "adopted": adopted,
        "waiting": installations.filter(equipment__state__stale=True).exists(),
        **failure_panels(installations),
        **_fit_panels(request, result, adopted),
    }
    return render(request, "scheduling/field_life/group.html", context)


def _fit_panels(request: HttpRequest, result: GroupFit, adopted: Calibration | None) -> dict[str, Any]:
    fit, lives = result.fit, result.lives
    if fit is None or lives is None:
        return {}
    costs = CostForm(request.GET if {"planned", "unplanned"} & set(request.GET) else None)
    return {
        "fit": fit,
        "plot": probability_plot(lives, fit),
        "extrapolated": fit.b10.value > lives.life.max(),
        "adoptable": adopted is None or abs(adopted.factor / fit.b10.value - 1) > adoption.SAME_FACTOR,
        "costs": costs,
        "threshold": _threshold(fit, adopted, **costs.cleaned_data) if costs.is_valid() else None,
    }


def _threshold(fit: Fit, adopted: Calibration | None, planned: float, unplanned: float) -> dict[str, float] | None:
    best = least_cost_threshold(fit.shape.value, fit.scale.value, planned, unplanned)
    if best is None:
        return None
    return {
        "rated_percent": 100 * best.age,
        "replace_percent": 100 * best.age / (adopted.factor if adopted else 1),
        "failed_percent": 100 * best.failed_share,
        "saving_percent": 100 * best.saving,
    }


def _lives_csv(installations: QuerySet[Installation]) -> HttpResponseBase:
    """The fit's input, in the form that the `fit` command reads."""
    rows = with_ages(installations).order_by("age", "pk")
    cells = rows.values_list("equipment__tag", "position", "bearing__designation", "age", "entry", "failed")
    lines = ((*row, "failed" if failed else "censored") for *row, failed in cells)
    return csv_download("lives", ("equipment", "position", "bearing", "life", "entry", "event"), lines)


@require_POST
@permission_required("scheduling.add_calibration", raise_exception=True)
def adopt(request: HttpRequest, group: str, value: str) -> HttpResponse:
    if group not in Group.values or not members(group, value).exists():
        raise Http404
    form = AdoptForm(request.POST)
    if not form.is_valid():
        messages.error(request, "Nothing was adopted. Look at the fit, then use the button under it.")
        return redirect("field-life-group", group, value)
    try:
        adopted = adoption.adopt(
            group=group, value=value, user=author_of(request), now=timezone.now(), **form.cleaned_data
        )
    except ValidationError as error:
        messages.error(request, error.messages[0])
    else:
        messages.success(request, f"Adopted {significant(adopted.factor, 2)}. The group's dates follow in a moment.")
    return redirect("field-life-group", group, value)


@require_POST
@permission_required("scheduling.change_calibration", raise_exception=True)
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    calibration = get_object_or_404(Calibration, pk=pk)
    try:
        adoption.withdraw(calibration, user=author_of(request), now=timezone.now())
    except ValidationError as error:
        messages.error(request, error.messages[0])
    else:
        messages.success(request, "The factor is withdrawn. The group's dates follow in a moment.")
    return redirect("field-life-group", calibration.group, calibration.value)
