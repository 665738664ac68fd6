import sys

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views import defaults

from bearinglife.outages import outage, unavailable
from fleet.api.problems import error_body


def server_error(request: HttpRequest) -> HttpResponse:
    """Django calls this while it handles the error, whether a view or a middleware raised it."""
    if words := outage(sys.exception()):
        return unavailable(request, words)
    if request.path.startswith("/api/"):
        return JsonResponse(error_body(500, "The service failed. Its log has the details."), status=500)
    return defaults.server_error(request)


def expired_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    return render(request, "403_csrf.html", {"reason": reason}, status=403)
