"""Downloads: the plant's tables, and empty ones to fill in."""

import tempfile
from collections.abc import Callable
from typing import IO

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from fleet.exchange.exporting import export_archive, export_workbook, header_of, rows_of
from fleet.exchange.registry import importable, tables
from fleet.exchange.spec import TableSpec
from fleet.forms import author_of
from lifecalc.tables.writing import csv_lines, write_workbook

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# A workbook is slow to write, and the browser waits for it.
MOST_WORKBOOK_ROWS = 200_000


def _visible(request: HttpRequest) -> list[TableSpec]:
    specs = [spec for spec in tables().values() if spec.allows(author_of(request), "view")]
    if not specs:
        raise PermissionDenied("Your role may not see the plant's tables.")
    return specs


def _spec(name: str) -> TableSpec:
    if name not in tables():
        raise Http404("There is no such table.")
    return tables()[name]


def _download(name: str, content_type: str, write: Callable[[IO[bytes]], None]) -> FileResponse:
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    write(file)
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=name, content_type=content_type)


def _csv_headers(spec: TableSpec) -> dict[str, str]:
    return {"Content-Type": "text/csv; charset=utf-8", "Content-Disposition": f'attachment; filename="{spec.name}.csv"'}


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    return render(request, "fleet/import/export.html", {"tables": _visible(request)})


@require_safe
def archive(request: HttpRequest) -> HttpResponseBase:
    specs = _visible(request)
    return _download("bearinglife.zip", "application/zip", lambda file: export_archive(file, specs))


@require_safe
def workbook(request: HttpRequest) -> HttpResponseBase:
    specs = _visible(request)
    if sum(spec.model._default_manager.count() for spec in specs) > MOST_WORKBOOK_ROWS:
        messages.error(request, f"A workbook is offered for up to {MOST_WORKBOOK_ROWS:,} rows. Download the CSV files.")
        return redirect("export")
    return _download("bearinglife.xlsx", XLSX, lambda file: export_workbook(file, specs))


@require_safe
def table(request: HttpRequest, name: str) -> HttpResponseBase:
    spec = _spec(name)
    if spec not in _visible(request):
        raise PermissionDenied("Your role may not see this table.")
    return StreamingHttpResponse(csv_lines(header_of(spec), rows_of(spec)), headers=_csv_headers(spec))


@require_safe
def template(request: HttpRequest, name: str) -> HttpResponse:
    spec = importable().get(name) or _spec(name)
    return HttpResponse(csv_lines(spec.names, []), headers=_csv_headers(spec))


@require_safe
def templates(request: HttpRequest) -> HttpResponseBase:
    sheets = [(spec.name, spec.names, ()) for spec in tables().values()]
    return _download("bearinglife-template.xlsx", XLSX, lambda file: write_workbook(file, sheets))
