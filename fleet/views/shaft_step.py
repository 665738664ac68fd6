"""Saves the loads that were worked out from a machine's power as a step of a duty cycle."""

import re
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from fleet import services
from fleet.forms import author_of, show_refusal
from fleet.models import Equipment
from fleet.models.fields import key_of
from fleet.services.steps import StepLoads, save_step
from lifecalc.shaft import shaft_loads
from lifecalc.web.shaft_form import ShaftForm

PERMISSIONS = ("fleet.add_dutycycle", "fleet.add_dutystep", "fleet.change_dutystep", "fleet.change_equipment")
FAR_END = re.compile(r"\b(non|nde|ode|opposite|outboard|free)\b", re.IGNORECASE)
MOST_SUGGESTIONS = 50


class StepForm(forms.Form):
    equipment = forms.CharField(
        label="Machine",
        required=False,
        widget=forms.TextInput({"list": "without-duty"}),
        help_text="Its tag. If it has no duty cycle yet, it gets this one.",
    )
    duty_cycle = forms.CharField(
        max_length=100, required=False, help_text="Blank: the machine's own. A new name makes a new duty cycle."
    )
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
    temperature_c = forms.FloatField(label="Temperature (°C)", required=False, help_text="For the adjusted life.")
    assumed = forms.CharField(
        label="What is only assumed",
        max_length=400,
        required=False,
        help_text="Such as “rotor 60 kg”. Results carry it as a warning until it is cleared.",
    )
    corrects_past = forms.BooleanField(label="Correct the past of these machines", required=False)

    def clean_equipment(self) -> Equipment | None:
        if not (tag := self.cleaned_data["equipment"]):
            return None
        if machine := Equipment.objects.filter(key=key_of(tag)).first():
            return machine
        raise forms.ValidationError("No machine has this tag.")

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if "position_b" in values and key_of(values["position_b"]) == key_of(values.get("position_a", "")):
            self.add_error("position_b", "The two bearings need different positions.")
        if machine := values.get("equipment"):
            values["duty_cycle"] = values.get("duty_cycle") or str(machine.duty_cycle or machine.tag)
            self._check_positions(machine)
        elif values.get("duty_cycle") == "" and "equipment" in values:
            self.add_error("duty_cycle", "Name a duty cycle or a machine.")
        return values

    def _check_positions(self, machine: Equipment) -> None:
        """Loads under a name that no bearing has would never count. One of the two may well be untracked."""
        fitted = _positions(machine)
        given = {key_of(self.cleaned_data.get(name, "")) for name in ("position_a", "position_b")}
        if fitted and not given & set(map(key_of, fitted)):
            self.add_error("position_a", f"{machine.tag} has its bearings at: {', '.join(fitted)}.")


@permission_required(PERMISSIONS, raise_exception=True)
def save_duty_step(request: HttpRequest) -> HttpResponse:
    shaft = ShaftForm(request.GET).shaft()
    back = f"{reverse('shaft-loads')}?{request.GET.urlencode()}"
    if shaft is None:
        return redirect(back)
    pk = request.GET.get("equipment", "")
    machine = Equipment.objects.filter(pk=pk).first() if pk.isdecimal() and len(pk) < 18 else None
    form = StepForm(request.POST if request.method == "POST" else None, initial=_initial(machine))
    loads = shaft_loads(shaft)
    if form.is_valid():
        values = form.cleaned_data
        by_position = {values["position_a"]: loads.a, values["position_b"]: loads.b}
        step = StepLoads(
            values["step"], values["share_percent"], shaft.rpm, by_position, values["temperature_c"], values["assumed"]
        )
        try:
            cycle = save_step(
                values["duty_cycle"],
                step,
                machine=values["equipment"],
                corrects_past=values["corrects_past"],
                author=author_of(request),
            )
        except services.Rejected as error:
            show_refusal(form, error, {"name": "duty_cycle"})
        else:
            messages.success(request, f"Saved as the step “{step.name}” of the duty cycle “{cycle}”.")
            return redirect(machine.get_absolute_url() if machine else back)
    waiting = Equipment.objects.filter(duty_cycle=None, retired=None)[:MOST_SUGGESTIONS]
    context: dict[str, Any] = {"form": form, "shaft": shaft, "loads": loads, "back": back, "waiting": waiting}
    context["positions"] = _positions(machine) if machine else []
    return render(request, "fleet/save_duty_step.html", context)


def _positions(machine: Equipment) -> list[str]:
    return list(machine.installations.filter(removed=None).values_list("position", flat=True))


def _initial(machine: Equipment | None) -> dict[str, Any]:
    if machine is None:
        return {}
    initial: dict[str, Any] = {"equipment": machine.tag}
    positions = _positions(machine)
    for name, far in (("position_a", False), ("position_b", True)):
        # Among several that could be meant, a guess would put the loads on the wrong bearing.
        if found := [position for position in positions if bool(FAR_END.search(position)) == far]:
            initial[name] = found[0] if len(found) == 1 else ""
    rows = list(machine.duty_cycle.steps.all()) if machine.duty_cycle else []
    steps = {row.step for row in rows}
    if assumed := [row.assumed for row in rows if row.assumed]:
        initial["assumed"] = assumed[0]
    return initial | ({"step": steps.pop()} if len(steps) == 1 else {})
