"""Loads from power for a page of machines at once: enter, look at the result, save."""

import hashlib
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from fleet import services
from fleet.forms import author_of, posted, show_refusal
from fleet.models import Equipment, Installation
from fleet.models.shafts import SHAFT_FIELDS
from fleet.services.estimates import ASSUMABLE, Estimate, estimate, open_to_estimate, save_estimate
from fleet.views.shaft_step import PERMISSIONS

PER_PAGE = 50


class AssumptionsForm(forms.Form):
    def __init__(self, data: Any) -> None:
        super().__init__(data, prefix="assume")
        self.fields.update(forms.fields_for_model(Equipment, ASSUMABLE))
        for name, field in self.fields.items():
            field.validators += Equipment._meta.get_field(name).validators  # type: ignore[union-attr]

    @property
    def given(self) -> dict[str, float]:
        return {name: value for name, value in self.cleaned_data.items() if value is not None}


class MachineForm(forms.ModelForm):
    checked = forms.BooleanField(required=False)
    result = Estimate()

    class Meta:
        model = Equipment
        fields = SHAFT_FIELDS

    def __init__(self, data: Any, machine: Equipment) -> None:
        super().__init__(data, instance=machine, prefix=f"m{machine.pk}")
        for name, field in self.fields.items():
            field.help_text = ""
            if name != "checked":
                kind = "form-select" if name == "drive" else "form-control"
                field.widget.attrs |= {"aria-label": f"{field.label} of {machine.tag}", "class": f"{kind} {kind}-sm"}

    def _get_validation_exclusions(self) -> set[str]:
        # The rest of the machine is not edited here, and checking its constraints would cost queries for each row.
        return {field.name for field in Equipment._meta.fields} - set(SHAFT_FIELDS)

    @property
    def figures(self) -> list[forms.BoundField]:
        return [self[name] for name in SHAFT_FIELDS]

    @property
    def saved_assumption(self) -> str:
        cycle = self.instance.duty_cycle
        return next((step.assumed for step in cycle.steps.all() if step.assumed), "") if cycle else ""


@permission_required(PERMISSIONS, raise_exception=True)
def machine_loads(request: HttpRequest) -> HttpResponse:
    fitted = Prefetch("installations", Installation.objects.filter(removed=None).select_related("bearing"), "fitted")
    machines = open_to_estimate().prefetch_related(fitted, "duty_cycle__steps")
    page = Paginator(machines, PER_PAGE).get_page(request.GET.get("page"))
    data = posted(request)
    assumptions = AssumptionsForm(data)
    # A machine that has joined the page since it was shown sent no fields, which is not the same as blank ones.
    rows = [MachineForm(data if data and f"m{each.pk}-drive" in data else None, each) for each in page]
    sent = [row for row in rows if row.is_bound]
    context: dict[str, Any] = {"page": page, "rows": rows, "assumptions": assumptions}
    if all([assumptions.is_valid(), *(row.is_valid() for row in sent)]):
        for row in sent:
            machine = row.instance
            row.result = estimate(machine, machine.fitted, assumptions.given, checked=row.cleaned_data["checked"])
        count = sum(bool(row.result.step) for row in sent)
        # Only what has been shown is saved: a figure changed since then is worked out and shown first.
        shown = hashlib.sha256(repr([(row.prefix, row.result) for row in sent]).encode()).hexdigest()
        if request.POST.get("save") == shown and _saved(sent, request):
            messages.success(request, f"Loads were saved for {count} of {len(sent)} machines.")
            return redirect(request.get_full_path() if page.has_other_pages() else "dashboard")
        context |= {"shown": shown, "count": count}
    context["faulty"] = bool(assumptions.errors) or any(row.errors for row in rows)
    return render(request, "fleet/machine_loads.html", context)


@transaction.atomic
def _saved(rows: list[MachineForm], request: HttpRequest) -> bool:
    for row in rows:
        try:
            save_estimate(row.instance, row.result.step, author=author_of(request))
        except services.Rejected as error:
            show_refusal(row, error)
            transaction.set_rollback(True)
            return False
    return True
