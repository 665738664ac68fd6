"""Operating logs: what is logged, uploading more, and taking a period out again."""

from datetime import timedelta
from typing import Any

import django_filters
import django_tables2 as tables
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import Exists, Max, Min, OuterRef, QuerySet, Sum
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_http_methods, require_POST

from fleet.clock import instant, spell
from fleet.exchange import jobs
from fleet.exchange.heartbeat import progress_of
from fleet.forms import author_of, on_site_clock, show_refusal
from fleet.listing import PAGE_SIZE, WIDE, FigureColumn, Table, csv_download, search_machines, wants_csv
from fleet.logs.forms import MappingForm, RemovalForm, UploadForm
from fleet.logs.mapping import Mapping, save_mapping
from fleet.logs.removal import remove_period
from fleet.logs.uploads import submit_log
from fleet.models import Equipment, ImportJob, LogBlock, LogChange, LogMapping
from fleet.services import Rejected
from lifecalc.figures import counted_hours, exact

PAGE_METHODS = ["GET", "HEAD", "POST"]


class LogFilter(django_filters.FilterSet):
    q = django_filters.CharFilter(label="Tag or name", method=lambda rows, _, text: search_machines(rows, text))


class LogTable(Table):
    anchor = "logged"
    tag = tables.Column("Machine", linkify=("log", [tables.A("pk")]), order_by="key", attrs=WIDE)
    first = tables.Column("From")
    last = tables.Column("To")
    logged_hours = FigureColumn(counted_hours, "Logged")
    running_hours = FigureColumn(counted_hours, "Running")
    row_count = FigureColumn(exact, "Rows")

    def render_first(self, value: Any, record: Equipment) -> str:
        return spell(value, record.zone)

    render_last = render_first


def _with_totals(machines: QuerySet[Equipment]) -> QuerySet[Any]:
    return machines.select_related("site").annotate(
        first=Min("log_blocks__start"),
        last=Max("log_blocks__end"),
        logged_hours=Sum("log_blocks__logged_hours"),
        running_hours=Sum("log_blocks__running_hours"),
        row_count=Sum("log_blocks__rows"),
    )


def _require(request: HttpRequest, permission: str) -> None:
    if not request.user.has_perm(permission):
        raise PermissionDenied("Your role may not change operating logs. Ask a planner.")


@require_http_methods(PAGE_METHODS)
def overview(request: HttpRequest) -> HttpResponseBase:
    form, author = UploadForm(), author_of(request)
    if request.method == "POST":
        _require(request, "fleet.add_logblock")
        form = UploadForm(request.POST, request.FILES)
        if form.is_valid():
            file, saved = form.cleaned_data["file"], form.cleaned_data["mapping"]
            mapping = Mapping.from_json(saved.settings) if saved else None
            return redirect(submit_log(file, file.name, mapping, author=author, now=timezone.now()))
    logged = Equipment.objects.filter(Exists(LogBlock.objects.filter(equipment=OuterRef("pk"))))
    search = LogFilter(request.GET, logged)
    machines = _with_totals(search.qs).order_by("key")
    if wants_csv(request):
        rows = (
            (each.tag, *period, each.logged_hours, each.running_hours, each.row_count)
            for each in machines.iterator()
            for period in [(each.first.astimezone(each.zone), each.last.astimezone(each.zone))]
        )
        return csv_download("logs", ("equipment", "from", "to", "logged_hours", "running_hours", "rows"), rows)
    context = {
        "form": form,
        "filter": search,
        "table": LogTable(machines).paged(request) if logged.exists() else None,
        "jobs": ImportJob.objects.filter(author=author, kind=ImportJob.Kind.LOG).defer("report")[:5],
        "mappings": LogMapping.objects.defer("settings"),
    }
    return render(request, "fleet/logs/overview.html", context)


@require_http_methods(PAGE_METHODS)
@permission_required("fleet.add_logblock", raise_exception=True)
def review(request: HttpRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(ImportJob, pk=pk, author=request.user, kind=ImportJob.Kind.LOG)
    form = MappingForm(job, request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            _proceed(request, job, form)
        except Rejected as error:
            show_refusal(form, error)
        else:
            return redirect(job)
    context = {
        "job": job,
        "report": job.report,
        "form": form,
        "progress": progress_of(job),
        "columns": [
            pair for seen in job.report.get("seen", []) for pair in zip(seen["titles"], seen["samples"], strict=True)
        ],
        "changes_anything": any(each["new"] or each["changed"] for each in job.report.get("machines", [])),
    }
    return render(request, "fleet/logs/review.html", context)


def _proceed(request: HttpRequest, job: ImportJob, form: MappingForm) -> None:
    turn, name = form.cleaned_data["turn"], form.cleaned_data["save_as"]
    # A mapping that was changed after the preview has not been previewed, so it is checked, not saved.
    if "save" in request.POST and form.mapping == form.used:
        if name:
            save_mapping(name, form.mapping)
            messages.success(request, f"The mapping is saved as “{name}”.")
        accepted = jobs.confirm(job, turn)
    else:
        accepted = jobs.check_with(job, turn, {"mapping": form.mapping.as_json(), "save_as": name})
    if not accepted:
        messages.info(request, "This import has moved on since that page was shown. This is how it stands now.")


@require_POST
@permission_required("fleet.delete_logmapping", raise_exception=True)
def delete_mapping(request: HttpRequest, pk: int) -> HttpResponse:
    mapping = get_object_or_404(LogMapping, pk=pk)
    mapping.delete()
    messages.success(request, f"The mapping “{mapping}” was deleted. The logs that it read are still there.")
    return redirect("log-import")


@require_http_methods(PAGE_METHODS)
def machine_log(request: HttpRequest, pk: int) -> HttpResponse:
    if request.method == "POST":
        _require(request, "fleet.delete_logblock")
    equipment = get_object_or_404(_with_totals(Equipment.objects.all()), pk=pk)
    form = RemovalForm(request.POST if request.method == "POST" else None, initial=_period_asked(request, equipment))
    if form.is_valid():
        start, end = (instant(form.cleaned_data[name], equipment.zone) for name in ("start", "end"))
        reason, author = form.cleaned_data["reason"], author_of(request)
        try:
            change = remove_period(equipment, start, end, reason, author=author, now=timezone.now())
        except Rejected as error:
            show_refusal(form, error)
        else:
            messages.success(request, f"Rows taken out of the log: {change.rows:,}.")
            return redirect("log", pk)
    changes = Paginator(equipment.log_changes.select_related("author"), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {"equipment": equipment, "form": form, "changes": changes, "load_models": equipment.load_models.all()}
    return render(request, "fleet/logs/machine.html", context)


def _period_asked(request: HttpRequest, equipment: Equipment) -> dict[str, Any]:
    """The period of the import that the address names."""
    asked = request.GET.get("import", "")
    named = asked.isascii() and asked.isdigit() and len(asked) < 18
    change = LogChange.objects.filter(equipment=equipment, pk=asked).first() if named else None
    if change is None:
        return {}
    # The form shows whole seconds.
    end = change.end + timedelta(seconds=bool(change.end.microsecond))
    return {"start": on_site_clock(change.start, equipment.zone), "end": on_site_clock(end, equipment.zone)}
