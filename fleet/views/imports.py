"""The upload pages: send files, match and preview them, save them."""

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from fleet.exchange import jobs
from fleet.exchange.forms import MatchingForm, UploadForm
from fleet.exchange.heartbeat import progress_of
from fleet.exchange.options import Options
from fleet.exchange.registry import importable, tables
from fleet.exchange.starter import load_starter_catalogue, missing_bearings
from fleet.forms import author_of
from fleet.models import ImportJob
from fleet.services.estimates import without_loads


def _importer(request: HttpRequest) -> User:
    user = author_of(request)
    if not any(spec.allows(user, "add") for spec in tables().values()):
        raise PermissionDenied("Your role may not import data. Ask a planner.")
    return user


def _job(request: HttpRequest, pk: int) -> ImportJob:
    return get_object_or_404(ImportJob, pk=pk, author=_importer(request))


@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: HttpRequest) -> HttpResponse:
    user = _importer(request)
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        files = [(file.name, file.read()) for file in form.cleaned_data["files"]]
        return redirect(jobs.submit(files, Options(table=form.cleaned_data["table"]), author=user, now=timezone.now()))
    context = {
        "form": form,
        "tables": [spec for spec in importable().values() if spec.allows(user, "add")],
        "jobs": ImportJob.objects.filter(author=user).defer("report")[:10],
        "starter_count": len(missing_bearings()) if user.has_perm("fleet.add_bearing") else 0,
    }
    return render(request, "fleet/import/upload.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def review(request: HttpRequest, pk: int) -> HttpResponse:
    job = _job(request, pk)
    if job.kind != ImportJob.Kind.TABLES:
        return redirect(job)
    form = MatchingForm(job, request.POST if request.method == "POST" else None)
    if form.is_valid():
        turn = form.cleaned_data["turn"]
        # Choices that were changed after the preview have not been previewed, so they are checked, not saved.
        if "save" in request.POST and not set(form.changed_data) - {"turn"}:
            accepted = jobs.confirm(job, turn)
        else:
            accepted = jobs.check_again(job, turn, form.by_sheet(), form.cleaned_data["encoding"] or None)
        if not accepted:
            messages.info(request, "This import has moved on since that page was shown. This is how it stands now.")
        return redirect(job)
    outcomes = job.report.get("outcomes", [])
    context = {
        "job": job,
        "report": job.report,
        "form": form,
        "progress": progress_of(job),
        "outcomes": [outcome | {"title": outcome["table"].replace("_", " ").capitalize()} for outcome in outcomes],
        "changes_anything": any(outcome["created"] or outcome["changed"] for outcome in outcomes),
        "asks_ratings": any(each["option"].startswith("bearing:") for each in job.report.get("questions", [])),
        "loads_missing": job.state == ImportJob.State.SAVED and without_loads().exists(),
    }
    return render(request, "fleet/import/review.html", context)


@require_safe
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    job = _job(request, pk)
    if not job.is_pending:
        return HttpResponse(headers={"HX-Refresh": "true"})
    return render(request, "fleet/import/progress.html", {"job": job, "progress": progress_of(job)})


@require_POST
def discard(request: HttpRequest, pk: int) -> HttpResponse:
    job = _job(request, pk)
    unsaved = ImportJob.objects.filter(pk=job.pk).exclude(state__in=[ImportJob.State.SAVING, ImportJob.State.SAVED])
    if not unsaved.delete()[0]:
        messages.info(request, "It is too late to discard this import.")
        return redirect(job)
    messages.success(request, "The upload was discarded. Nothing of it was saved.")
    return redirect("log-import" if job.kind == ImportJob.Kind.LOG else "import")


@require_POST
@permission_required("fleet.add_bearing", raise_exception=True)
def starter_catalogue(request: HttpRequest) -> HttpResponse:
    added = load_starter_catalogue(author=_importer(request), now=timezone.now())
    messages.success(
        request, f"{added} bearings were added. Check each against its maker's data before you rely on it."
    )
    return redirect("import")
