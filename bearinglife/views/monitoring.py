from collections.abc import Callable
from dataclasses import asdict
from functools import wraps

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from bearinglife.health import database_answers, examine

View = Callable[[HttpRequest], HttpResponse]


def for_monitors(view: View) -> View:
    """Open to every account, and to the monitor's token, which works also while the database is down."""

    @login_not_required
    @never_cache
    @require_safe
    @wraps(view)
    def guarded(request: HttpRequest) -> HttpResponse:
        token, sent = settings.MONITOR_TOKEN, request.headers.get("Authorization", "")
        if (token and constant_time_compare(sent, f"Bearer {token}")) or request.user.is_authenticated:
            return view(request)
        detail = "Sign in, or send `Authorization: Bearer` with the value of BEARINGLIFE_MONITOR_TOKEN."
        return JsonResponse({"detail": detail}, status=401, headers={"WWW-Authenticate": "Bearer"})

    return guarded


@login_not_required
@never_cache
@require_safe
def healthz(request: HttpRequest) -> HttpResponse:
    """Up means that pages and writes work, which they do without the broker."""
    up = database_answers()
    return JsonResponse({"status": "ok" if up else "unavailable"}, status=200 if up else 503)


@for_monitors
def health(request: HttpRequest) -> HttpResponse:
    found = examine(timezone.now())
    report = {"status": "failing" if found.problems else "ok", "problems": found.problems, **asdict(found)}
    return JsonResponse(report, status=503 if found.problems else 200)


@for_monitors
def metrics(request: HttpRequest) -> HttpResponse:
    return HttpResponse(generate_latest(examine(timezone.now())), content_type=CONTENT_TYPE_LATEST)
