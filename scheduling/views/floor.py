"""The page that a machine's QR label opens on a phone."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from fleet import services
from fleet.forms import author_of
from fleet.models import Equipment
from fleet.views.readings import ReadingForm, run_before, saved_message
from scheduling import engine

MOST_LINKS = 30


def floor(request: HttpRequest, pk: int) -> HttpResponse:
    machine = get_object_or_404(Equipment.objects.select_related("site", "hours_from"), pk=pk)
    posted, author = request.method == "POST", author_of(request)
    if posted and not author.has_perm("fleet.add_reading"):
        raise PermissionDenied("Readings are entered by technicians and planners.")
    form = ReadingForm(request.POST if posted else None, machine=machine)
    if reading := form.save(author):
        messages.success(request, saved_message(reading))
        return redirect("floor", pk)
    last = machine.readings.valid().select_related("author").order_by("time").last()
    fitted = machine.installations.filter(removed=None).select_related("bearing")
    # Not the stored figures: just after a reading is saved, those are still the old ones.
    figures = {each.installation_id: each for each in engine.assess([pk], timezone.now())}
    context = {
        "machine": machine,
        "retired": machine.retired and machine.retired <= timezone.now(),
        "form": form,
        "last": last,
        "run": last and run_before(last),
        "may_correct": last and services.may_void(author, last),
        "fitted": [(installation, figures.get(installation.pk)) for installation in fitted],
        "parts": machine.children.filter(retired=None)[:MOST_LINKS],
    }
    return render(request, "scheduling/floor.html", context)
