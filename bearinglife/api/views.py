"""The API's front door, its OpenAPI document, and the page that shows it."""

from functools import cache
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from bearinglife.api import openapi  # noqa: F401 (importing it registers the token's scheme)
from fleet.exchange.registry import tables

OTHERS = ("status", "alerts", "work", "logs", "calculate", "schema", "docs")


@extend_schema(exclude=True)
class Root(APIView):
    def get(self, request: Request) -> Response:
        return Response({name: request.build_absolute_uri(f"{name}/") for name in (*tables(), *OTHERS)})


@extend_schema(exclude=True)
class Schema(APIView):
    def get(self, request: Request) -> Response:
        return Response(document())


@cache
def document() -> dict[str, Any]:
    return SchemaGenerator().get_schema(public=True)


@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")
