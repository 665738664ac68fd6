"""Shutdown windows: entering them, and what to change in each."""

from collections import Counter

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from fleet import services
from fleet.forms import DateInput, author_of, posted, show_refusal
from fleet.listing import csv_download, wants_csv
from fleet.models import Shutdown, Site
from scheduling.models import Status
from scheduling.plan.coming import bearings, lines, with_names
from scheduling.plan.shutdowns import SHARE_LEFT, Advice, advised, not_lasting, windows
from scheduling.views.plan_list import HEADER, PlanFilter, PlanTable, cell, exported

PAST_SHOWN = 10


class ShutdownForm(forms.Form):
    site = forms.ModelChoiceField(Site.objects.all(), empty_label=None)
    name = forms.CharField(required=False, max_length=100, help_text="Such as “Summer overhaul”.")
    start = forms.DateField(label="First day", widget=DateInput)
    end = forms.DateField(label="Last day", widget=DateInput)


class ShutdownFilter(PlanFilter):
    site = None


class AdviceTable(PlanTable):
    advice = cell(
        "plan/advice_cell", "Advice", order_by=("advice", "replace_by", "pk"), attrs={"td": {"class": "wide"}}
    )

    class Meta:
        sequence = ("machine", "advice", "...")


def shutdown_list(request: HttpRequest) -> HttpResponseBase:
    now = timezone.now()
    coming = windows(now)
    counts = not_lasting(coming)
    rows = [(window, counts[window.shutdown.pk]) for window in coming]
    if wants_csv(request):
        cells = ((w.shutdown.site.name, w.shutdown.name, w.shutdown.start, w.shutdown.end, n) for w, n in rows)
        return csv_download("shutdowns", ("site", "name", "start", "end", "not_lasting"), cells)
    past = Shutdown.objects.filter(end__lte=now.date()).exclude(pk__in=counts).select_related("site")
    return render(request, "scheduling/plan/shutdowns.html", {"rows": rows, "past": past.reverse()[:PAST_SHOWN]})


def shutdown(request: HttpRequest, pk: int) -> HttpResponseBase:
    shown, now = get_object_or_404(Shutdown.objects.select_related("site"), pk=pk), timezone.now()
    window = next((each for each in windows(now, shown.site_id) if each.shutdown == shown), None)
    if window is None:
        return render(request, "scheduling/plan/shutdown.html", {"shutdown": shown})
    found = ShutdownFilter(request.GET, bearings())
    every = advised(window, found.qs)
    chosen = {advice.name.lower(): advice for advice in Advice}.get(request.GET.get("advice", ""))
    rows = every.filter(advice=chosen) if chosen else every
    if wants_csv(request):
        cells = ((Advice(line.row.advice).label, *exported(line)) for line in lines(rows, now))
        return csv_download("shutdown", ("advice", *HEADER), cells)
    table = AdviceTable(with_names(rows))
    for row in table.shown(request, now):
        row.advice = Advice(row.advice)
        if not row.planned_for and row.advice not in (Advice.BEFORE, Advice.AGAIN):
            row.shutdown_day = max(shown.start, window.today)
    counts = Counter(dict(every.order_by().values_list("advice").annotate(count=Count("*"))))
    context = {
        "shutdown": shown,
        "window": window,
        "filter": found,
        "table": table,
        "chosen": chosen,
        "counts": [(advice, counts[advice]) for advice in Advice if counts[advice]],
        "percent_left": round(100 * SHARE_LEFT),
        "unknown": bearings().filter(site=shown.site_id, status=Status.UNKNOWN).count(),
    }
    return render(request, "scheduling/plan/shutdown.html", context)


@permission_required("fleet.add_shutdown", raise_exception=True)
def add(request: HttpRequest) -> HttpResponse:
    return _edit(request, Shutdown())


@permission_required("fleet.change_shutdown", raise_exception=True)
def change(request: HttpRequest, pk: int) -> HttpResponse:
    return _edit(request, get_object_or_404(Shutdown, pk=pk))


@permission_required("fleet.delete_shutdown", raise_exception=True)
@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    if row := Shutdown.objects.filter(pk=pk).first():
        services.delete(row, author=author_of(request))
    messages.success(request, "The shutdown is deleted. Work that was planned for its days stays planned.")
    return redirect("shutdowns")


def _edit(request: HttpRequest, row: Shutdown) -> HttpResponse:
    form, days = ShutdownForm(posted(request), initial=forms.model_to_dict(row)), (row.start, row.end)
    if form.is_valid():
        is_new = row.pk is None
        for name, value in form.cleaned_data.items():
            setattr(row, name, value)
        # The second of a double click finds the first.
        if is_new and (first := Shutdown.objects.filter(**form.cleaned_data).first()):
            return redirect("shutdown", first.pk)
        try:
            services.save(row, author=author_of(request))
        except services.Rejected as error:
            show_refusal(form, error)
        else:
            moved = not is_new and days != (row.start, row.end)
            messages.success(request, "The shutdown is saved." + " Planned work keeps its dates." * moved)
            return redirect("shutdown", row.pk)
    return render(request, "scheduling/plan/shutdown_form.html", {"form": form, "shutdown": row})
