"""Saves the loads that were worked out from a machine's power as a step of a duty cycle."""

from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from fleet import services
from fleet.forms import show_refusal
from fleet.models import DutyCycle, DutyStep
from fleet.models.fields import key_of
from fleet.services.changes import machines_of
from lifecalc.shaft import Shaft, ShaftLoads, shaft_loads
from lifecalc.web.shaft_form import ShaftForm


class StepForm(forms.Form):
    duty_cycle = forms.CharField(max_length=100, help_text="A new name makes a new duty cycle.")
    step = forms.CharField(max_length=100, initial="Full load", help_text="A step of this name gets the new loads.")
    share_percent = forms.FloatField(
        label="Share of running time (%)",
        min_value=0.01,
        max_value=100,
        initial=100,
        help_text="The cycle's other steps share the rest, in their present proportions.",
    )
    position_a = forms.CharField(label="Position of bearing A", max_length=60, initial="Drive end")
    position_b = forms.CharField(label="Position of bearing B", max_length=60, initial="Non-drive end")
    temperature_c = forms.FloatField(
        label="Temperature (°C)", required=False, help_text="Needed for the adjusted life."
    )
    corrects_past = forms.BooleanField(label="Correct the past of these machines", required=False)

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if "position_b" in values and key_of(values["position_b"]) == key_of(values.get("position_a", "")):
            self.add_error("position_b", "The two bearings need different positions.")
        return values


@permission_required(("fleet.add_dutycycle", "fleet.add_dutystep", "fleet.change_dutystep"), raise_exception=True)
def save_duty_step(request: HttpRequest) -> HttpResponse:
    shaft = ShaftForm(request.GET).shaft()
    back = f"{reverse('shaft-loads')}?{request.GET.urlencode()}"
    if shaft is None:
        return redirect(back)
    form, loads = StepForm(request.POST if request.method == "POST" else None), shaft_loads(shaft)
    if form.is_valid():
        try:
            cycle = _save(form.cleaned_data, shaft, loads, request.user)
        except services.Rejected as error:
            show_refusal(form, error, {"name": "duty_cycle"})
        else:
            messages.success(request, f"Saved as the step “{form.cleaned_data['step']}” of the duty cycle “{cycle}”.")
            return redirect(back)
    return render(request, "fleet/save_duty_step.html", {"form": form, "shaft": shaft, "loads": loads, "back": back})


@transaction.atomic
def _save(values: dict[str, Any], shaft: Shaft, loads: ShaftLoads, author: Any) -> DutyCycle:
    cycle = DutyCycle.objects.filter(key=key_of(values["duty_cycle"])).first()
    if cycle is None:
        cycle = services.save(DutyCycle(name=values["duty_cycle"]), author=author)
    elif (count := len(machines_of([cycle]))) and not values["corrects_past"]:
        raise services.refusal(
            f"“{cycle}” is in use on {count} machine{'s' * (count > 1)}, and editing it changes all the life used so far. "
            "Tick this to do so. For a change from a date on, save under a new name and add a duty change.",
            "corrects_past",
        )
    rows = list(cycle.steps.all())
    step_key = key_of(values["step"])
    _make_room([row for row in rows if row.step_key != step_key], values["share_percent"])
    in_step = {row.position_key: row for row in rows if row.step_key == step_key}
    for position, load in ((values["position_a"], loads.a), (values["position_b"], loads.b)):
        row = in_step.setdefault(key_of(position), DutyStep(duty_cycle=cycle, step=values["step"], position=position))
        row.rpm, row.equivalent_kn = shaft.rpm, None
        row.radial_kn, row.axial_kn = (float(f"{kn:.4g}") for kn in (load.radial_kn, load.axial_kn))
        if values["temperature_c"] is not None:
            row.temperature_c = values["temperature_c"]
    for row in in_step.values():
        row.share_percent = values["share_percent"]
    services.save_all([*(row for row in rows if row.step_key != step_key), *in_step.values()], author=author)
    return cycle


def _make_room(others: list[DutyStep], share_percent: float) -> None:
    total = sum({row.step_key: row.share_percent for row in others}.values())
    if total and share_percent == 100:
        raise services.refusal("The cycle has other steps, which this share would leave no time for.", "share_percent")
    for row in others if total else ():
        row.share_percent = round(row.share_percent * (100 - share_percent) / total, 4)
