"""QR labels, each of which opens a machine's phone page."""

from ipaddress import ip_address
from urllib.parse import urlsplit

import segno
from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from fleet.models import Equipment
from fleet.views.machine_choice import MachineChoice

PAGE_SIZE = 42  # Two sheets of paper.


def labels(request: HttpRequest) -> HttpResponse:
    context = {"base_url": settings.BASE_URL, "unreachable": is_loopback(settings.BASE_URL)}
    if asked := request.GET.get("equipment"):
        if not asked.isdecimal() or len(asked) > 18:
            raise Http404
        machines = [get_object_or_404(Equipment, pk=asked)]
    else:
        context["filter"] = choice = MachineChoice(request)
        context["page"] = page = choice.page(PAGE_SIZE)
        machines = list(page)
    return render(request, "fleet/labels.html", {**context, "labels": [(each, _code(each)) for each in machines]})


def is_loopback(url: str) -> bool:
    """Whether the address leads a phone to itself."""
    host = (urlsplit(url).hostname or "localhost").rstrip(".")
    try:
        return ip_address(host).is_loopback or ip_address(host).is_unspecified
    except ValueError:
        return host.rpartition(".")[2] == "localhost"


def _code(machine: Equipment) -> str:
    # Level Q still reads with a quarter of the code under grease.
    return segno.make_qr(settings.BASE_URL + reverse("floor", args=[machine.pk]), error="q").svg_data_uri(omitsize=True)
