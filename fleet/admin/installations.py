from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from fleet.admin.base import FleetInline, MachineRowAdmin, folded, limits
from fleet.admin.lists import MachineFilter, RemovedFilter, time_column
from fleet.models import Bearing, Installation
from fleet.models.fields import key_of
from fleet.models.limits import Limits

USUAL: Any = [("position", "bearing", "installed"), ("lubricant", "cleanliness")]
RARE = [("prior_percent", "max_age_months", "clearance"), ("arrangement", "load_factor", "ec", "life_factor")]
REMOVAL = ("removed", "reason", "failure_mode")


class InstallationInline(FleetInline):
    model = Installation
    verbose_name, verbose_name_plural = "bearing", "bearings in service"
    note = "Editing one corrects its past. When a bearing is changed, record a replacement on the bearing's own page."
    fieldsets = [(None, {"fields": USUAL}), folded("Fit, limits and removal", *RARE, Limits._fields, REMOVAL)]
    autocomplete_fields = ["bearing", "lubricant"]
    starting_rows = [{"position": "Drive end"}, {"position": "Non-drive end"}]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Installation]:
        return super().get_queryset(request).filter(removed=None).select_related("equipment__site")

    def get_extra(self, request: HttpRequest, obj: Any = None, **options: Any) -> int:
        return 0 if obj else len(self.starting_rows)


@admin.register(Installation)
class InstallationAdmin(MachineRowAdmin):
    purpose = "Each bearing's stay in a position, past ones too."
    fieldsets = [
        (None, {"fields": ["equipment", *USUAL]}),
        ("Removal", {"fields": [REMOVAL]}),
        folded("Fit and factors", *RARE),
        limits("the machine's"),
    ]
    autocomplete_fields = ["equipment", "bearing", "lubricant"]
    list_display = [
        "equipment",
        "position",
        "bearing",
        time_column("installed", "Installed"),
        time_column("removed", "Removed"),
        "reason",
    ]
    list_display_links = ["equipment", "position"]
    list_filter = [MachineFilter, RemovedFilter, "reason"]
    search_help_text = "by the machine's tag or name, or the bearing's designation"
    order_in_machine = ["-position_key", "-installed"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Installation]:
        return super().get_queryset(request).prefetch_related("bearing")

    def search(self, rows: QuerySet[Any], text: str) -> QuerySet[Any]:
        by_machine, bearings = super().search(rows, text), Bearing.objects.filter(key__contains=key_of(text))
        return by_machine | rows.filter(bearing__in=bearings) if bearings.exists() else by_machine

    def notice(self, row: Installation | None) -> str:
        if row is None or row.removed:
            return ""
        return "Editing corrects this bearing's past. When it is changed, record a replacement on its own page."

    def buttons(self, request: HttpRequest, row: Installation) -> list[tuple[str, str]]:
        return [("The bearing's page", row.get_absolute_url())]
