from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_safe

from lifecalc.calculation import Answer
from lifecalc.figures import significant
from lifecalc.inputs import Kind
from lifecalc.shaft import BearingLoad, Shaft, shaft_loads
from lifecalc.targets import TARGETS, highest_class_met, reaches
from lifecalc.units import from_kn
from lifecalc.web.calculator_form import MAX_PAGE_STEPS, CalculatorForm, tidied, with_step_added, with_step_removed
from lifecalc.web.curve import life_against_load
from lifecalc.web.pdf import pdf_response
from lifecalc.web.reports import calculation_pdf
from lifecalc.web.shaft_form import ShaftForm
from lifecalc.web.sketch import sketch_of
from lifecalc.wording import explanation
from lifecalc.wording.sheet import force

SHAFT_TARGET_HOURS = 20_000


@require_safe
def calculator(request: HttpRequest) -> HttpResponse:
    if "add" in request.GET:
        return redirect(f"{request.path}?{tidied(with_step_added(request.GET))}#steps")
    if (number := request.GET.get("remove", "")[:3]).isdecimal():
        return redirect(f"{request.path}?{tidied(with_step_removed(request.GET, int(number)))}#steps")
    form = CalculatorForm(request.GET)
    answer, query = form.answer(), tidied(form.query)
    context = {
        "form": form,
        "query": query,
        "link": request.build_absolute_uri(f"{request.path}?{query}"),
        "may_add_step": len(form.steps) < MAX_PAGE_STEPS,
        "why_below_skf": explanation.WHY_BELOW_SKF,
    }
    return render(request, "lifecalc/calculator.html", context | (_answer_context(answer) if answer else {}))


@require_safe
def calculator_pdf(request: HttpRequest) -> HttpResponse:
    answer = CalculatorForm(request.GET).answer()
    if answer is None:
        return redirect(f"{reverse('calculator')}?{request.GET.urlencode()}")
    return pdf_response(calculation_pdf(answer, timezone.now(), request.user.get_username()), "bearing-life.pdf")


@require_safe
def shaft_page(request: HttpRequest) -> HttpResponse:
    form = ShaftForm(request.GET)
    shaft = form.shaft()
    context = {"form": form, "query": tidied(form.query)}
    return render(request, "lifecalc/shaft.html", context | (_shaft_context(form, shaft) if shaft else {}))


def _answer_context(answer: Answer) -> dict[str, Any]:
    met = highest_class_met(answer.basic_life_hours)
    return {
        "answer": answer,
        "results": explanation.results(answer),
        "intermediate": explanation.intermediate_values(answer),
        "explanation": explanation.explanation(answer),
        "text": explanation.as_text(answer),
        "life_chart": life_against_load(answer),
        "targets": [
            (target, reaches(answer.basic_life_hours, target), name == met) for name, target in TARGETS.items()
        ],
    }


def _shaft_context(form: ShaftForm, shaft: Shaft) -> dict[str, Any]:
    loads, unit = shaft_loads(shaft), form.unit
    return {
        "shaft": shaft,
        "loads": loads,
        "sketch": sketch_of(shaft),
        "bearings": [
            {
                "name": name,
                "radial": force(load.radial_kn, unit, 3),
                "axial": force(load.axial_kn, unit, 3),
                "query": _calculator_query(form, shaft, name, load),
            }
            for name, load in (("A", loads.a), ("B", loads.b))
        ],
        "forces": {
            "tangential": force(loads.tangential_kn, unit),
            "drive": force(loads.drive_kn, unit),
            "weight": force(loads.weight_kn, unit),
        },
    }


def _calculator_query(form: ShaftForm, shaft: Shaft, name: str, load: BearingLoad) -> str:
    """Opens the calculator on these loads, asking which rating they need."""
    kind: dict[str, Any] = {"kind": Kind.DEEP_GROOVE_BALL}
    if form["mounting"].data == "tapered":
        kind = {"kind": Kind.TAPERED_ROLLER, "Y": form[f"y_{name.lower()}"].data}
    elif form["mounting"].data == "angular":
        kind = {"kind": Kind.ANGULAR_CONTACT_BALL, "contact_angle_deg": form["contact_angle_deg"].data or 40}
    forces = {"radial": load.radial_kn, "axial": load.axial_kn}
    rounded = {key: significant(from_kn(kn, form.unit), 4).replace(",", "") for key, kn in forces.items()}
    return urlencode(
        {**kind, "unit": form.unit, "rpm": f"{shaft.rpm:g}", **rounded, "target_hours": SHAFT_TARGET_HOURS}
    )
