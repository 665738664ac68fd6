from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import redirect
from django.urls import reverse

from fleet import services
from fleet.admin.base import FleetAdmin, folded, limits
from fleet.admin.duty import DutyChangeInline, LoadModelInline
from fleet.admin.forms import SiteClockForm
from fleet.admin.installations import InstallationInline
from fleet.admin.lists import RetiredFilter
from fleet.admin.operations import Copy, Delete, Retire
from fleet.admin.readings import ReadingInline
from fleet.admin.saving import blaming
from fleet.clock import spell
from fleet.forms import author_of
from fleet.listing import search_machines
from fleet.models import Bearing, Equipment, Reading, Site
from fleet.models.shafts import SHAFT_FIELDS


class EquipmentForm(SiteClockForm):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.pk:
            return
        sites = list(Site.objects.all()[:2])
        if len(sites) == 1:
            self.initial.setdefault("site", sites[0].pk)
        elif not sites:
            self.fields["site"].required = False
            self.fields["site"].help_text = "Add your site with +, to set its time zone. Blank: a default site, in UTC."
        self.fields["duty_cycle"].help_text = "Its speeds and loads. The + adds a new one."


@admin.register(Equipment)
class EquipmentAdmin(FleetAdmin):
    purpose = "Machines with their bearings, and the lines and sets that they are part of."
    form = EquipmentForm
    operations = [Copy, Retire, Delete]
    fieldsets = [
        (None, {"fields": [("tag", "name", "site"), ("duty_cycle", "hours_per_day", "criticality")]}),
        folded(
            "Grouping, meter and retirement", ("parent", "machine_class"), ("meter_rollover", "hours_from", "retired")
        ),
        folded("Drive and shaft, for working out loads", SHAFT_FIELDS[:3], SHAFT_FIELDS[3:6], SHAFT_FIELDS[6:]),
        limits("the site's"),
    ]
    inlines = [InstallationInline, ReadingInline, DutyChangeInline, LoadModelInline]
    autocomplete_fields = ["parent", "duty_cycle", "hours_from"]
    list_display = ["tag", "name", "site", "parent", "duty_cycle", "criticality", "retired_on"]
    list_filter = ["site", RetiredFilter, "criticality"]
    list_select_related = ()
    search_help_text = "by tag or name"
    sortable_by = ["tag", "name"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Equipment]:
        return super().get_queryset(request).prefetch_related("site", "parent", "duty_cycle")

    def search(self, rows: QuerySet[Any], text: str) -> QuerySet[Any]:
        return search_machines(rows, text)

    @admin.display(description="Retired")
    def retired_on(self, machine: Equipment) -> str | None:
        return spell(machine.retired, machine.zone) if machine.retired else None

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> Any:
        return super().add_view(request, form_url, {"catalogue_is_empty": not Bearing.objects.exists()})

    def buttons(self, request: HttpRequest, row: Equipment) -> list[tuple[str, str]]:
        return [
            ("The machine's page", row.get_absolute_url()),
            ("Readings", f"{reverse('admin:fleet_reading_changelist')}?equipment={row.pk}"),
            ("All installations", f"{reverse('admin:fleet_installation_changelist')}?equipment={row.pk}"),
            *super().buttons(request, row),
        ]

    def save_model(self, request: HttpRequest, obj: Equipment, form: Any, change: bool) -> None:
        if form.cleaned_data["site"] is None:
            with blaming([]):
                obj.site = services.default_site(author=author_of(request))
        super().save_model(request, obj, form, change)

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        if formset.model is not Reading:
            return super().save_formset(request, form, formset, change)
        entries = [services.entry_of(reading) for reading in formset.save(commit=False)]
        with blaming(formset.saved_forms):
            services.add_readings(entries, author=author_of(request), revive=True)
        return None

    def response_post_save_add(self, request: HttpRequest, obj: Equipment) -> Any:
        """Whoever enters a machine wants to see its dates next."""
        return redirect(obj)

    def response_post_save_change(self, request: HttpRequest, obj: Equipment) -> Any:
        from_list = "_changelist_filters" in request.GET
        return super().response_post_save_change(request, obj) if from_list else redirect(obj)
