from typing import Any

from django import forms
from django.db.models import QuerySet
from django.urls import reverse_lazy

from fleet.forms import DateInput, SiteTimeField
from fleet.models import Bearing, Equipment, Event, FailureMode, Reason
from fleet.models.fields import key_of
from fleet.models.hours import MOST_HOURS
from scheduling.work.planning import Booking
from scheduling.work.report import Report

REASONS = [(Reason.PLANNED, "Planned change"), (Reason.FAILED, "It failed"), (Reason.OTHER, "Another reason")]


def bearings_like(text: str) -> QuerySet[Bearing]:
    return Bearing.objects.filter(key__contains=key_of(text.replace("\x00", "")))


def _note(label: str) -> forms.CharField:
    return forms.CharField(label=label, required=False, max_length=2000, widget=forms.Textarea({"rows": 2}))


def _work_order() -> forms.CharField:
    return forms.CharField(required=False, max_length=60, help_text="Its number in your maintenance system.")


def _dial(label: str, help_text: str) -> forms.FloatField:
    widget = forms.NumberInput({"inputmode": "decimal"})
    return forms.FloatField(
        label=label, required=False, min_value=0, max_value=MOST_HOURS, widget=widget, help_text=help_text
    )


class BookingForm(forms.Form):
    # The work that was on the screen. Work that has been planned or closed since is not written over.
    work = forms.IntegerField(required=False, widget=forms.HiddenInput)
    planned_for = forms.DateField(label="Date", widget=DateInput)
    assignee = forms.CharField(
        required=False,
        max_length=100,
        help_text="A person, a crew or a contractor.",
        widget=forms.TextInput({"list": "assignees", "autocomplete": "off"}),
    )
    work_order = _work_order()
    note = _note("Note")

    def booking(self) -> Booking:
        return Booking(**{name: value for name, value in self.cleaned_data.items() if name != "work"})


class NoteForm(forms.Form):
    note = _note("Why (optional)")


class ReportForm(forms.Form):
    reason = forms.ChoiceField(label="Why it came out", choices=REASONS, widget=forms.RadioSelect)
    failure_mode = forms.ChoiceField(
        label="Damage seen",
        required=False,
        choices=[("", "None, or not inspected"), *FailureMode.choices],
        help_text="The failure mode, by ISO 15243.",
    )
    replaced = SiteTimeField(label="When")
    bearing = forms.CharField(
        label="New bearing",
        max_length=100,
        help_text="For another designation, start typing it.",
        widget=forms.TextInput(
            {
                "list": "designations",
                "autocomplete": "off",
                "autocapitalize": "characters",
                "hx-get": reverse_lazy("designations"),
                "hx-trigger": "input changed delay:200ms",
                "hx-target": "#designations",
            }
        ),
    )
    hours = _dial("Meter (h)", "Optional. With it, both bearings' hours are exact.")
    event = forms.ChoiceField(
        label="Since the reading before", required=False, choices=[("", "The meter just counted on"), *Event.choices]
    )
    old_hours = _dial("Old meter's last value (h)", "With a new meter, if it is known.")
    work_order = _work_order()
    note = _note("Note")

    def __init__(self, *args: Any, machine: Equipment, meter: Equipment, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["replaced"].help_text = f"Today with no time means now. Times are in {machine.site.time_zone}."
        if meter != machine:
            self.fields["hours"].label = f"Meter of {meter.tag} (h)"

    def clean_bearing(self) -> Bearing:
        text = self.cleaned_data["bearing"]
        if bearing := Bearing.objects.filter(key=key_of(text)).first():
            return bearing
        near = ", ".join(bearings_like(text).values_list("designation", flat=True)[:5])
        remedy = f"Did you mean {near}?" if near else "Check it, or ask a planner to add it with its ratings."
        raise forms.ValidationError(f"“{text}” is not in the catalogue. {remedy}")

    def report(self) -> Report:
        return Report(**self.cleaned_data)
