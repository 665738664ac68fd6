"""Signing in with a limit on attempts, and who gets past the admin's door."""

from ipaddress import ip_address
from typing import Any

from axes.backends import AxesStandaloneBackend
from django.conf import settings
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin


class LimitedBackend(AxesStandaloneBackend, ModelBackend):
    """Django's password check behind django-axes' limit. A script, which has no request, is not limited."""

    def authenticate(self, request: HttpRequest | None, *args: Any, **credentials: Any) -> Any:
        if request is not None:
            AxesStandaloneBackend.authenticate(self, request, *args, **credentials)
        return ModelBackend.authenticate(self, request, *args, **credentials)


def client_address(request: HttpRequest) -> str | None:
    """The address that our outermost proxy saw. What stands before it in the header is the client's own claim."""
    hops = request.headers.get("X-Forwarded-For", "").split(",")
    if 0 < settings.PROXIES <= len(hops):
        try:
            return str(ip_address(hops[-settings.PROXIES].strip()))
        except ValueError:
            pass
    return request.META.get("REMOTE_ADDR") or None


class AdminDoorMiddleware(MiddlewareMixin):
    """Django's admin answers anyone who is not staff with a second sign-in form. There is one, and a plain refusal."""

    def process_view(self, request: HttpRequest, *_: Any) -> HttpResponse | None:
        match = request.resolver_match
        if not match or match.app_name != "admin" or request.user.is_staff:
            return None
        if request.user.is_authenticated:
            raise PermissionDenied("The admin pages are for planners and admins.")
        return redirect_to_login(request.get_full_path())
