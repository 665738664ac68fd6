from typing import Any

from django.contrib import admin
from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.template.defaultfilters import pluralize
from django.urls import reverse
from django.utils.html import format_html
from django.utils.text import Truncator

from fleet.admin.base import FleetAdmin, FleetInline, MachineRowAdmin
from fleet.admin.forms import InlineRows
from fleet.admin.lists import time_column
from fleet.models import DutyChange, DutyCycle, DutyStep, Equipment, LoadModel
from lifecalc.figures import exact

LOAD_MODEL: Any = [
    ("position", "speed_ratio", "temperature_c"),
    ("radial_kn", "radial_kn_per_unit", "axial_kn", "axial_kn_per_unit"),
]


class StepRows(InlineRows):
    def clean(self) -> None:
        super().clean()
        if all(form in self.deleted_forms for form in self if form.instance.pk or form.has_changed()):
            raise ValidationError("A duty cycle needs at least one step, with its speed and load.")


class StepInline(FleetInline):
    model = DutyStep
    formset = StepRows
    verbose_name, verbose_name_plural = "step", "steps"
    note = (
        "A machine that always runs the same way has one step. Where its bearings carry different loads, "
        "give the step one row for each position, each with the step's share."
    )
    fields = [
        ("step", "share_percent", "rpm", "position"),
        ("radial_kn", "axial_kn", "equivalent_kn", "temperature_c"),
        "assumed",
    ]
    starting_rows = [{"step": "Running", "share_percent": 100}]

    def get_extra(self, request: HttpRequest, obj: Any = None, **options: Any) -> int:
        return 0 if obj else 1


@admin.register(DutyCycle)
class DutyCycleAdmin(FleetAdmin):
    purpose = "The speeds and loads at which machines run."
    fields = ["name"]
    inlines = [StepInline]
    list_display = ["name", "summary"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[DutyCycle]:
        return super().get_queryset(request).prefetch_related("steps")

    @admin.display(description="Steps")
    def summary(self, cycle: DutyCycle) -> str:
        shares = {row.step_key: f"{row.step} {exact(row.share_percent)} %" for row in cycle.steps.all()}
        return Truncator(", ".join(shares.values())).chars(120)

    def notice(self, row: DutyCycle | None) -> str:
        if row is None:
            return format_html(
                'Loads not known? <a href="{}" target="_blank">Work them out from the motor\'s power</a>.',
                reverse("shaft-loads"),
            )
        count = Equipment.objects.filter(Q(duty_cycle=row) | Q(pk__in=row.changes.values("equipment"))).count()
        if not count:
            return "No machine is on this duty cycle yet. Once one is, editing it corrects that machine's past."
        return format_html(
            "Editing this duty cycle <b>corrects the past of the {} machine{} on it</b>, as if it had always been so. "
            'A change from a date on is a <a href="{}">duty change</a> to another duty cycle.',
            f"{count:,}",
            pluralize(count),
            reverse("admin:fleet_dutychange_add"),
        )


class DutyChangeInline(FleetInline):
    model = DutyChange
    classes = ["collapse"]
    note = "Another duty cycle from a date on, which may lie in the future. The time before it stays as it was."
    fields = [("duty_cycle", "start")]
    autocomplete_fields = ["duty_cycle"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[DutyChange]:
        return super().get_queryset(request).select_related("equipment__site", "duty_cycle")


@admin.register(DutyChange)
class DutyChangeAdmin(MachineRowAdmin):
    purpose = "A machine's move to another duty cycle, from a date on."
    fields = ["equipment", ("duty_cycle", "start")]
    autocomplete_fields = ["equipment", "duty_cycle"]
    list_display = ["equipment", "duty_cycle", time_column("start", "From")]
    order_in_machine = ["-start"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[DutyChange]:
        return super().get_queryset(request).prefetch_related("duty_cycle")


class LoadModelInline(FleetInline):
    model = LoadModel
    classes = ["collapse"]
    note = "Only for a machine with an operating log: how a logged speed and signal become a position's loads."
    fields = LOAD_MODEL


@admin.register(LoadModel)
class LoadModelAdmin(MachineRowAdmin):
    purpose = "How an operating log's speed and signal become a position's loads."
    fields = ["equipment", *LOAD_MODEL]
    list_display = ["equipment", "position", "speed_ratio", *LOAD_MODEL[1]]

    def notice(self, row: LoadModel | None) -> str:
        return "Editing a load model corrects all of the position's logged past." if row else ""
