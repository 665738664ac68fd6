"""The forms that plan, cancel, complete and undo a replacement."""

from dataclasses import asdict
from datetime import datetime
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from fleet.clock import spell_day
from fleet.forms import author_of, posted, show_refusal, way_back
from fleet.models import Installation, Reason
from fleet.services import Rejected
from scheduling import work as services
from scheduling.models import Assessment, Work, WorkState
from scheduling.plan.dates import DAY, lateness, propose, today_at, working_day
from scheduling.work.forms import BookingForm, NoteForm, ReportForm, bearings_like
from scheduling.work.steps import out_of_service

SUGGESTIONS = 20


@permission_required(["scheduling.add_work", "scheduling.change_work"], raise_exception=True)
def plan_work(request: HttpRequest, pk: int) -> HttpResponse:
    installation, now = _installation(pk), timezone.now()
    if why := out_of_service(installation, now):
        return _back(request, installation, why)
    context = _context(request, installation, now)
    work, proposal = context["work"], context["proposal"]
    form = BookingForm(posted(request), initial=_booking_initial(context, request.GET.get("date")))
    if form.is_valid():
        try:
            if shown := installation.work.filter(pk=form.cleaned_data["work"]).first():
                work = services.change_work(shown, form.booking(), author=author_of(request), now=now)
            else:
                work = services.plan_work(installation, form.booking(), author=author_of(request), now=now)
        except Rejected as error:
            show_refusal(form, error)
            form.data = {**request.POST.dict(), "work": work.pk if work else ""}
        else:
            messages.success(request, f"{installation} is planned for {spell_day(form.booking().planned_for)}.")
            if late := lateness(work.planned_for, proposal and proposal.calculated):
                messages.warning(request, f"{late} Until then the bearing runs past its limit.")
            return redirect(context["back"])
    recent = Work.objects.exclude(assignee="").order_by("-pk").values_list("assignee", flat=True)[:200]
    shutdowns = installation.equipment.site.shutdowns.filter(end__gte=context["today"])[:3]
    context |= {"form": form, "assignees": sorted(set(recent)), "shutdowns": shutdowns}
    return render(request, "scheduling/work/plan.html", context)


@permission_required("scheduling.change_work", raise_exception=True)
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    work, form = get_object_or_404(Work.objects.with_names(), pk=pk), NoteForm(posted(request))
    if work.state != WorkState.PLANNED:
        return _back(request, work.installation, f"This work has been {work.state}.")
    if form.is_valid():
        try:
            services.cancel_work(work, note=form.cleaned_data["note"], author=author_of(request), now=timezone.now())
        except Rejected as error:
            show_refusal(form, error)
        else:
            messages.success(request, "The planned replacement is cancelled.")
            return redirect(work)
    return render(request, "scheduling/work/cancel.html", {"work": work, "form": form})


@permission_required("scheduling.complete_work", raise_exception=True)
def replace(request: HttpRequest, pk: int) -> HttpResponse:
    installation, now = _installation(pk), timezone.now()
    if request.method != "POST" and (why := out_of_service(installation, now)):
        return _back(request, installation, why)
    context = _context(request, installation, now)
    meter = services.meter_machine(installation.equipment)
    initial = {"replaced": context["today"], "bearing": installation.bearing.designation}
    if work := context["work"]:
        initial |= {"reason": Reason.PLANNED, "work_order": work.work_order}
    if request.GET.get("reason") in Reason.values:
        initial["reason"] = request.GET["reason"]
    form = ReportForm(posted(request), initial=initial, machine=installation.equipment, meter=meter)
    if form.is_valid():
        try:
            work = services.complete_work(installation, form.report(), author=author_of(request), now=now)
        except Rejected as error:
            if error.faults[0].code == "removed":
                return _back(request, installation, error.faults[0].message)
            show_refusal(form, error)
        else:
            messages.success(request, f"The replacement is recorded: {installation} has a new {work.new_designation}.")
            return redirect(way_back(request, (work.new_installation or installation).get_absolute_url()))
    context |= {"form": form, "meter": meter, "last_reading": meter.readings.valid().order_by("time").last()}
    return render(request, "scheduling/work/replace.html", context)


@permission_required("scheduling.complete_work", raise_exception=True)
def undo(request: HttpRequest, pk: int) -> HttpResponse:
    work, form = get_object_or_404(Work.objects.with_names(), pk=pk), NoteForm(posted(request))
    if not services.may_undo(author_of(request), work):
        raise PermissionDenied(services.NOT_YOURS)
    if work.state != WorkState.DONE:
        return _back(request, work.installation, f"This work is {work.state}, so there is nothing to undo.")
    if form.is_valid():
        try:
            services.undo_work(work, note=form.cleaned_data["note"], author=author_of(request), now=timezone.now())
        except Rejected as error:
            show_refusal(form, error)
        else:
            messages.success(request, "The replacement is undone. The old bearing is back in service.")
            return redirect(work)
    context = {"work": work, "form": form, "obstacle": services.undo_obstacle(work)}
    return render(request, "scheduling/work/undo.html", context)


def designations(request: HttpRequest) -> HttpResponse:
    """Suggestions for a catalogue that is too long for a list."""
    found = bearings_like(request.GET.get("bearing", ""))[:SUGGESTIONS]
    return render(request, "scheduling/work/designations.html", {"bearings": found})


def _installation(pk: int) -> Installation:
    return get_object_or_404(Installation.objects.select_related("equipment__site", "bearing"), pk=pk)


def _back(request: HttpRequest, installation: Installation, why: str) -> HttpResponse:
    messages.warning(request, why)
    return redirect(way_back(request, installation.get_absolute_url()))


def _context(request: HttpRequest, installation: Installation, now: datetime) -> dict[str, Any]:
    site, assessment = installation.equipment.site, Assessment.objects.filter(pk=installation.pk).first()
    return {
        "installation": installation,
        "assessment": assessment,
        "proposal": propose(assessment.replace_by if assessment else None, site, now),
        "work": installation.work.planned().first(),
        "today": today_at(site, now),
        "back": way_back(request, installation.get_absolute_url()),
    }


def _booking_initial(context: dict[str, Any], asked_day: str | None) -> dict[str, Any]:
    """A day that the link asks for goes first, as from a shutdown's page; then the plan; then the proposal."""
    work, proposal = context["work"], context["proposal"]
    initial: dict[str, Any] = {"planned_for": proposal and proposal.day}
    if work and (booking := services.Booking.of(work)):
        initial = {"work": work.pk, **asdict(booking)}
    elif proposal and proposal.passed:
        initial["planned_for"] = working_day(context["today"], context["installation"].equipment.site.weekdays, DAY)
    return initial | ({"planned_for": asked_day} if asked_day else {})
