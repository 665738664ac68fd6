"""The round sheet: many machines' readings on one page."""

from datetime import date, datetime

from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.utils import timezone

from fleet.forms import SiteTimeField, author_of
from fleet.models import Equipment
from fleet.views.machine_choice import MachineChoice
from fleet.views.round_form import RoundForm

PAGE_SIZE = 40


def round_sheet(request: HttpRequest) -> HttpResponse:
    posted = request.method == "POST"
    if posted and not request.user.has_perm("fleet.add_reading"):
        raise PermissionDenied("Readings are entered by technicians and planners.")
    choice = MachineChoice(request)
    page = choice.page(PAGE_SIZE)
    machines = _posted_machines(request) if posted else list(page)
    form = RoundForm(request.POST if posted else None, machines, time=_carried_time(request), now=timezone.now())
    if posted and (count := form.save(author_of(request))) is not None:
        if count:
            messages.success(request, f"Saved {count} reading{pluralize(count)}.")
        else:
            messages.info(request, "Nothing was saved: every row was blank.")
        query = request.GET.copy()
        query["page"] = str(page.number + ("onward" in request.POST))
        query["date"], query["time"] = request.POST.get("time_date", ""), request.POST.get("time_time", "")
        for name, plain in (("page", "1"), ("date", ""), ("time", "")):
            if query[name] == plain:
                del query[name]
        return redirect(f"{request.path}?{query.urlencode()}" if query else request.path)
    return render(request, "fleet/round.html", {"filter": choice, "page": page, "form": form})


def _posted_machines(request: HttpRequest) -> list[Equipment]:
    """Those that the sheet showed, which may no longer be those on its page."""
    ids = [text for text in request.POST.getlist("machine") if text.isdecimal() and len(text) < 19]
    return list(Equipment.objects.filter(pk__in=ids).select_related("site", "hours_from"))


def _carried_time(request: HttpRequest) -> date | datetime | None:
    """The time typed for one page of a round holds for the next, which would otherwise fall back to now."""
    try:
        return SiteTimeField(required=False).clean([request.GET.get("date"), request.GET.get("time")])
    except ValidationError:
        return None
