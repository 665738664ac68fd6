from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.defaultfilters import pluralize
from django.urls import URLPattern, path
from django.views.decorators.http import require_POST

from fleet import services
from fleet.admin.base import FleetAdmin, folded
from fleet.exchange.starter import load_starter_catalogue
from fleet.forms import author_of
from fleet.models import Bearing, Lubricant


def _corrects_the_past(row: Bearing | Lubricant | None, instead: str) -> str:
    count = row.installations.count() if row else 0
    if not count:
        return ""
    return f"Editing these figures corrects the past of {count:,} installation{pluralize(count)}. {instead}"


@admin.register(Bearing)
class BearingAdmin(FleetAdmin):
    purpose = "The makers' ratings and sizes."
    fieldsets = [
        (None, {"fields": [("designation", "manufacturer", "kind"), ("c_kn", "c0_kn", "cu_kn")]}),
        ("Size", {"fields": [("bore_mm", "outer_mm", "width_mm")]}),
        folded(
            "Factors for axial load",
            ("f0", "e", "contact_angle_deg"),
            ("y", "y0", "y1", "y2"),
            description="Give those that the maker's table has for this kind of bearing.",
        ),
        (None, {"fields": [("source", "checked")]}),
    ]
    list_display = ["designation", "manufacturer", "kind", "c_kn", "c0_kn", "bore_mm", "outer_mm", "checked"]
    list_filter = ["kind", "checked"]
    search_help_text = "by designation or manufacturer"

    def search(self, rows: QuerySet[Any], text: str) -> QuerySet[Any]:
        return super().search(rows, text) | rows.filter(manufacturer__icontains=text)

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(require_POST(self._load_starter))
        return [path("starter/", view, name="fleet_bearing_starter"), *super().get_urls()]

    def _load_starter(self, request: HttpRequest) -> HttpResponse:
        """Offered on the form for a new machine, while the catalogue is empty."""
        if not self.has_add_permission(request):
            raise PermissionDenied
        try:
            added = load_starter_catalogue(author=author_of(request))
        except services.Rejected as error:
            messages.error(request, error.messages[0])
        else:
            messages.success(request, f"Added {added} common sizes. Check each that you use against its maker's data.")
        return redirect("admin:fleet_equipment_add")

    def notice(self, row: Bearing | None) -> str:
        return _corrects_the_past(row, "To fit another kind of bearing, record a replacement.")


@admin.register(Lubricant)
class LubricantAdmin(FleetAdmin):
    purpose = "Oils and greases, by viscosity."
    fields = [("name", "kind"), ("viscosity_40", "viscosity_100"), "ep"]
    list_display = ["name", "kind", "viscosity_40", "viscosity_100", "ep"]

    def notice(self, row: Lubricant | None) -> str:
        return _corrects_the_past(row, "For another product, add a lubricant.")
