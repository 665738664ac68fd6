"""Readings are added, corrected and voided. None is ever changed or deleted."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone

from fleet import services
from fleet.admin.base import FleetInline, MachineRowAdmin, folded
from fleet.admin.forms import SiteClockForm
from fleet.admin.lists import MachineFilter, time_column
from fleet.admin.operations import Void
from fleet.admin.saving import blaming
from fleet.clock import is_date_only, spell
from fleet.forms import SiteTimeField, author_of
from fleet.models import Event, Reading
from lifecalc.figures import exact

EVENT = folded("Rollover or new meter", ("event", "old_hours"))


class ReadingForm(SiteClockForm):
    time = SiteTimeField(label="Read on", required=False, help_text="Blank: now.")
    event = forms.ChoiceField(
        label="Since the reading before", choices=[("", "The meter just counted on"), *Event.choices], required=False
    )
    reason = forms.CharField(label="Why it is corrected", max_length=200, required=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.pk and "time" in self.fields:
            self.fields["time"] = SiteTimeField(
                label="Read on", help_text=f"On the site's clock ({self.instance.equipment.zone})."
            )

    def clean(self) -> dict[str, Any]:
        given = super().clean()
        typed = self.typed_times["time"]
        self.instance.date_only = typed is not None and is_date_only(typed)
        if typed is None and "time" in given:
            # Cut to the minute, so that a double click enters the same reading twice, which is once.
            given["time"] = timezone.now().replace(second=0, microsecond=0)
        return given

    @property
    def unfolds(self) -> str:
        """The title of the folded fields that may put an error right."""
        return EVENT[0] if self.has_error("hours", "lower") else ""


class ReadingInline(FleetInline):
    """A blank row for one more reading. Those that are stored have a list of their own."""

    model = Reading
    form = ReadingForm
    verbose_name = verbose_name_plural = "new reading"
    note = "What the hour meter shows. Leave it blank if there is nothing to enter."
    fieldsets = [(None, {"fields": [("hours", "time")]}), EVENT]
    can_delete = False

    def get_queryset(self, request: HttpRequest) -> QuerySet[Reading]:
        return Reading.objects.none()

    def get_extra(self, request: HttpRequest, obj: Any = None, **options: Any) -> int:
        return 1

    get_max_num = get_extra


class VoidedFilter(admin.SimpleListFilter):
    """Valid readings or voided ones, never both: each kind has an index of its own."""

    title = "state"
    parameter_name = "voided"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("yes", "Voided or corrected")]

    def choices(self, changelist: Any) -> Iterator[Any]:
        everything, voided = super().choices(changelist)
        yield from ({**everything, "display": "Valid"}, voided)

    def queryset(self, request: HttpRequest, queryset: QuerySet[Reading]) -> QuerySet[Reading]:
        return queryset.exclude(voided_at=None) if self.value() == "yes" else queryset.filter(voided_at=None)


@admin.register(Reading)
class ReadingAdmin(MachineRowAdmin):
    purpose = "What the hour meters showed. A wrong one is corrected or voided, and stays on record."
    form = ReadingForm
    operations = [Void]
    list_display = ["equipment", time_column("time", "Read on"), "meter", "event", "entered", "voided"]
    list_filter = [MachineFilter, VoidedFilter]
    order_in_machine = ["-time"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Reading]:
        return super().get_queryset(request).prefetch_related("author", "voided_by")

    def get_ordering(self, request: HttpRequest) -> list[Any]:
        return ["-voided_at"] if request.GET.get("voided") == "yes" else super().get_ordering(request)

    def get_fieldsets(self, request: HttpRequest, obj: Reading | None = None) -> Any:
        if obj is None:
            return [(None, {"fields": ["equipment", ("hours", "time")]}), EVENT]
        if not self.has_change_permission(request, obj):
            return [(None, {"fields": [("meter", "read_on", "event", "old_hours"), ("entered", "voided")]})]
        return [(None, {"fields": [("equipment", "entered"), ("hours", "time"), "reason"]}), EVENT]

    def get_readonly_fields(self, request: HttpRequest, obj: Reading | None = None) -> list[str]:
        return ["meter", "read_on", "entered", "voided"]

    def has_change_permission(self, request: HttpRequest, obj: Reading | None = None) -> bool:
        allowed = super().has_change_permission(request, obj)
        return allowed and (obj is None or (not obj.voided_at and services.may_void(author_of(request), obj)))

    def has_delete_permission(self, request: HttpRequest, obj: Reading | None = None) -> bool:
        return False

    def notice(self, row: Reading | None) -> str:
        if row is None:
            return ""
        if row.voided_at:
            return "This reading no longer counts. It stays on record as it was."
        return "Saving corrects this reading: it is voided and stays on record, and the new values take its place."

    def change_view(self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None) -> Any:
        reading = self.get_object(request, object_id) if request.method == "POST" else None
        if reading and reading.voided_at:
            # As after a double click. Django would answer that it is forbidden.
            messages.warning(request, "This reading has been voided or corrected already.")
            return redirect(request.path)
        # To stay here would be to stay on the reading that has just been voided.
        return super().change_view(request, object_id, form_url, {"show_save_and_continue": False})

    def save_model(self, request: HttpRequest, obj: Reading, form: Any, change: bool) -> None:
        entry, author = services.entry_of(obj), author_of(request)
        with blaming([form]):
            if change:
                obj.pk = services.correct_reading(obj, entry, author=author, reason=form.cleaned_data["reason"]).pk
            else:
                obj.pk = services.add_reading(entry, author=author).pk

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        if (reading := self.get_object(request, object_id)) is None:
            raise Http404
        return redirect(f"{reverse('admin:fleet_reading_changelist')}?equipment={reading.equipment_id}&voided=yes")

    @admin.display(description="Meter (h)")
    def meter(self, reading: Reading) -> str:
        return exact(reading.hours)

    @admin.display(description="Read on")
    def read_on(self, reading: Reading) -> str:
        return spell(reading.time, reading.equipment.zone)

    @admin.display(description="Entered by")
    def entered(self, reading: Reading) -> str:
        return f"{reading.author or 'a command'}, {spell(reading.entered_at, reading.equipment.zone)}"

    @admin.display(description="Voided by")
    def voided(self, reading: Reading) -> str | None:
        if not reading.voided_at:
            return None
        who = f"{reading.voided_by or 'a command'}, {spell(reading.voided_at, reading.equipment.zone)}"
        return f"{who}. {reading.void_reason}" if reading.void_reason else who
