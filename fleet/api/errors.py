"""Turns what a view raises into the API's error shape."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.conf import settings
from django.core.exceptions import NON_FIELD_ERRORS, PermissionDenied, RequestDataTooBig
from rest_framework import exceptions, views
from rest_framework.response import Response

from fleet.api.problems import Problem, error_body
from fleet.services import Rejected

NO_FIELD = (NON_FIELD_ERRORS, "non_field_errors")
CONFLICTS = {"conflict", "protected"}
NO_TOKEN = "Send the header `Authorization: Token ...`. `bearinglife create_token` or the page API tokens makes one."


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    """None leaves the error to Django, which logs it and answers 500, or 503 for an outage."""
    if isinstance(error, Rejected):
        listed = getattr(context["view"], "listed", False)
        problems = [
            Problem(each.message, each.code, _named(each.field), each.index + 1 if listed else None)
            for each in error.faults
        ]
        return _answer(409 if any(each.code in CONFLICTS for each in problems) else 400, problems)
    if isinstance(error, RequestDataTooBig):
        most_mb = settings.DATA_UPLOAD_MAX_MEMORY_SIZE / 2**20
        return _answer(413, f"A body may hold {most_mb:g} MB. Send the rows in several requests, or import a file.")
    if isinstance(error, PermissionDenied):
        error = exceptions.PermissionDenied(str(error) or None)
    if (response := views.exception_handler(error, context)) is None:
        return None
    found: str | list[Problem]
    if isinstance(error, exceptions.ValidationError):
        found = list(_problems(error.detail))
    elif isinstance(error, exceptions.NotAuthenticated):
        found = NO_TOKEN
    elif isinstance(error, exceptions.UnsupportedMediaType):
        found = "Send JSON, with the header `Content-Type: application/json`."
    else:
        found = [Problem(str(response.data["detail"]), response.data["detail"].code)]
    response.data = error_body(response.status_code, found)
    return response


def _answer(status: int, problems: str | list[Problem]) -> Response:
    return Response(error_body(status, problems), status)


def _named(field: str) -> str | None:
    return None if field in NO_FIELD else field


def _problems(detail: Any, field: str | None = None, row: int | None = None) -> Iterator[Problem]:
    """A serializer nests its errors as the body is nested. The innermost name and place are the ones that tell."""
    if isinstance(detail, str):
        yield Problem(str(detail), getattr(detail, "code", None) or "invalid", field, row)
        return
    for key, inner in detail.items() if isinstance(detail, Mapping) else enumerate(detail):
        if isinstance(key, str):
            yield from _problems(inner, _named(key) or field, row)
        else:
            yield from _problems(inner, field, row if isinstance(inner, str) else key + 1)
