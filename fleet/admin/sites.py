from typing import Any

from django import forms
from django.contrib import admin

from fleet.admin.base import FleetAdmin, FleetInline, limits
from fleet.admin.forms import SiteClockForm
from fleet.models import Shutdown, Site
from fleet.models.sites import WEEKDAYS, zone_names


class SiteForm(SiteClockForm):
    time_zone = forms.ChoiceField(
        choices=lambda: [(name, name) for name in sorted(zone_names())],
        help_text=Site._meta.get_field("time_zone").help_text,
    )
    working_days = forms.MultipleChoiceField(
        choices=[(day, day.capitalize()) for day in WEEKDAYS],
        widget=forms.CheckboxSelectMultiple(attrs={"class": "side-by-side"}),
        help_text=Site._meta.get_field("working_days").help_text,
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial.update(time_zone=self.instance.time_zone, working_days=self.instance.working_days.split())

    def clean_working_days(self) -> str:
        return " ".join(day for day in WEEKDAYS if day in self.cleaned_data["working_days"])


class ShutdownInline(FleetInline):
    model = Shutdown
    fields = [("name", "start", "end")]
    note = "Days on which the site stands still, so that bearings can be changed without losing production."


@admin.register(Site)
class SiteAdmin(FleetAdmin):
    purpose = "Each with its time zone, working days and limits."
    form = SiteForm
    fieldsets = [(None, {"fields": [("name", "time_zone"), "working_days"]}), limits("the usual one")]
    inlines = [ShutdownInline]
    list_display = ["name", "time_zone", "working_days"]


@admin.register(Shutdown)
class ShutdownAdmin(FleetAdmin):
    purpose = "Days on which a site stands still."
    fields = [("site", "name"), ("start", "end")]
    list_display = ["__str__", "site", "start", "end"]
    list_filter = ["site"]
    ordering = ["-start"]
    search_fields = ["name"]

    def search(self, rows: Any, text: str) -> Any:
        return rows.filter(name__icontains=text)
