"""Entering, correcting and voiding one reading."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from fleet import services
from fleet.clock import instant, is_date_only, spell
from fleet.forms import SiteTimeField, author_of, on_site_clock, posted, show_refusal, way_back
from fleet.meter import clock_hours, hours_between
from fleet.models import Equipment, Event, Reading
from lifecalc.figures import counted_hours, exact, significant


class ReadingForm(forms.Form):
    """A new reading of `machine`, or the right values for the `wrong` one."""

    hours = forms.FloatField(label="Meter (h)", min_value=0, help_text="What the dial shows.")
    time = SiteTimeField(label="Read on")
    event = forms.ChoiceField(
        label="Since the reading before", choices=[("", "The meter just counted on"), *Event.choices], required=False
    )
    old_hours = forms.FloatField(
        label="Old meter's last value (h)",
        min_value=0,
        required=False,
        help_text="With a new meter. If it is not known, the hours since the reading before are estimated.",
    )

    def __init__(self, data: Any = None, *, machine: Equipment, wrong: Reading | None = None, **options: Any) -> None:
        initial = {"time": on_site_clock(timezone.now().replace(second=0), machine.zone, date_only=False)}
        if wrong:
            time = on_site_clock(wrong.time.replace(second=0), machine.zone, date_only=wrong.date_only)
            initial = {name: getattr(wrong, name) for name in ("hours", "event", "old_hours")} | {"time": time}
        super().__init__(data, initial=initial, **options)
        self.machine, self.wrong = machine, wrong
        self.fields["time"].help_text = f"On the site's clock ({machine.site.time_zone}). The time may be left out."
        for name in ("hours", "old_hours"):
            self.fields[name].widget.attrs["inputmode"] = "decimal"

    def save(self, author: services.Author, reason: str = "") -> Reading | None:
        """The stored reading, or None with the errors on the form."""
        if not self.is_valid():
            return None
        try:
            if self.wrong:
                return services.correct_reading(self.wrong, self._entry(), author=author, reason=reason)
            return services.add_reading(self._entry(), author=author)
        except services.Rejected as error:
            show_refusal(self, error)
            return None

    @property
    def shows_event(self) -> bool:
        """Whether to unfold the choice of a rollover or a new meter."""
        return bool(self["event"].value() or self["old_hours"].value() or self.has_error("hours", "lower"))

    def _entry(self) -> services.Entry:
        given = self.cleaned_data
        time = instant(given["time"], self.machine.zone)
        if self.wrong and given["time"] == self.initial["time"]:
            time = self.wrong.time  # The form shows neither the seconds nor which of a repeated hour was meant.
        return services.Entry(
            self.machine.pk, time, given["hours"], given["event"], given["old_hours"], is_date_only(given["time"])
        )


def run_before(reading: Reading) -> str:
    """What a reading says of the time since the one before. A slip that the rules let through shows in this."""
    machine = reading.equipment
    before = machine.readings.valid().filter(time__lt=reading.time).order_by("time").last()
    if before is None:
        return ""
    hours = hours_between(services.entry_of(before), services.entry_of(reading), machine.meter_rollover)
    if hours is None:
        return ""
    days = clock_hours(before.time, reading.time) / 24
    # Between date-only readings a few days apart, the rate could pass 24 h a day.
    rate = f", or {significant(hours / days)} h a day" if days >= 1 and hours <= 24 * days else ""
    return f"{counted_hours(hours)} run since {spell(before.time, machine.zone)}{rate}"


def saved_message(reading: Reading) -> str:
    run = run_before(reading)
    return f"Saved {exact(reading.hours)} h for {reading.equipment.tag}." + (f" That is {run}." if run else "")


class ReasonForm(forms.Form):
    reason = forms.CharField(label="Why (optional)", max_length=200, required=False)


@permission_required("fleet.add_reading", raise_exception=True)
def add(request: HttpRequest, pk: int) -> HttpResponse:
    machine = get_object_or_404(Equipment.objects.select_related("site"), pk=pk)
    if machine.hours_from:
        messages.info(request, f"{machine.tag} takes its hours from {machine.hours_from.tag}.")
        return redirect("reading-add", machine.hours_from_id)
    form = ReadingForm(posted(request), machine=machine)
    if reading := form.save(author_of(request)):
        messages.success(request, saved_message(reading))
        return _back(request, machine)
    last = machine.readings.valid().order_by("time").last()
    return render(request, "fleet/reading_add.html", {"machine": machine, "form": form, "last": last})


@permission_required("fleet.add_reading", raise_exception=True)
def correct(request: HttpRequest, pk: int) -> HttpResponse:
    wrong = get_object_or_404(Reading.objects.select_related("equipment__site"), pk=pk)
    machine, author = wrong.equipment, author_of(request)
    if not services.may_void(author, wrong):
        raise PermissionDenied("Only a planner can void or correct a reading that someone else entered.")
    if wrong.voided_at:
        messages.info(request, "That reading has been voided or corrected already.")
        return _back(request, machine)
    data, voiding = posted(request), "void" in request.POST
    form, why = ReadingForm(None if voiding else data, machine=machine, wrong=wrong), ReasonForm(data)
    if why.is_valid() and voiding:
        try:
            services.void_reading(wrong, author=author, reason=why.cleaned_data["reason"])
        except services.Rejected as error:
            show_refusal(why, error)
        else:
            messages.success(request, f"Voided the reading of {exact(wrong.hours)} h. It stays on record.")
            return _back(request, machine)
    elif why.is_valid() and (right := form.save(author, why.cleaned_data["reason"])):
        if right.pk != wrong.pk:
            messages.success(request, f"Corrected to {exact(right.hours)} h. The old value stays on record.")
        return _back(request, machine)
    return render(request, "fleet/reading_correct.html", {"machine": machine, "wrong": wrong, "form": form, "why": why})


def _back(request: HttpRequest, machine: Equipment) -> HttpResponse:
    return redirect(way_back(request, machine.get_absolute_url()))
