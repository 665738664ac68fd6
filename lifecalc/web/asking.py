"""From a request to its answer, with each fault laid at the field that would mend it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from rest_framework.serializers import ValidationError

from lifecalc.calculation import Answer, Question, Swing, calculate
from lifecalc.duty import rate_duties
from lifecalc.errors import CannotCalculate
from lifecalc.fitted import fit
from lifecalc.inputs import Arrangement, Bearing, Cleanliness, Clearance, Kind, Lubricant, Setup, Step
from lifecalc.iso281.kinds import life_exponent
from lifecalc.iso281.life import oscillation_rpm, rating_from_c90
from lifecalc.targets import MachineClass
from lifecalc.units import MOST_KN, to_kn
from lifecalc.web.request import FORCE_FIELDS, STEP_FIELDS, CalculationSerializer

Values = dict[str, Any]
# The step (None for the request as a whole), the field, and what is wrong.
Fault = tuple[int | None, str, str]

LOADS = ("equivalent", "radial", "axial")
BEARING_FIGURES = ("bore_mm", "outer_mm", "f0", "e", "Y", "Y0", "Y1", "Y2", "contact_angle_deg")
SWING = ("cycles_per_minute", "amplitude_deg")
SHARED_BY_STEPS = ("temperature_C", "viscosity")
MOST_LOAD_RATIO = 100
LEAST_RPM, LEAST_LOAD_KN = 1e-6, 1e-9


def answer_request(data: Any) -> Answer:
    """Raises DRF's ValidationError, by field."""
    request = CalculationSerializer(data=data)
    request.is_valid(raise_exception=True)
    values = _in_kn(request.validated_data, request.validated_data["unit"])
    listed = [_in_kn(step, values["unit"]) for step in values.get("steps", [])]
    shared = {name: values[name] for name in SHARED_BY_STEPS if name in values}
    steps = [shared | step for step in listed] or [{name: values[name] for name in STEP_FIELDS if name in values}]
    _refuse([*_request_faults(values), *_duty_faults(steps)], len(listed))
    question = _question(values, steps)
    _refuse(list(_method_faults(question)), len(listed))
    try:
        return calculate(question)
    except CannotCalculate as error:
        raise ValidationError({"non_field_errors": [str(error)]}) from error


def _in_kn(values: Values, unit: str) -> Values:
    return {name: to_kn(value, unit) if name in FORCE_FIELDS else value for name, value in values.items()}


def _refuse(faults: list[Fault], listed_steps: int) -> None:
    errors: Values = {}
    for index, name, message in faults:
        place = errors
        if index is not None and listed_steps:
            place = errors.setdefault("steps", [{} for _ in range(listed_steps)])[index]
        place.setdefault(name, [message])
    if errors:
        raise ValidationError(errors)


def _request_faults(values: Values) -> Iterator[Fault]:
    if "C" in values and "C90" in values:
        yield None, "C90", "Give C or C90, not both."
    if not values.keys() & {"C", "C90", "target_hours"}:
        yield None, "C", "Enter the load rating, or a target life to find the rating that it needs."
    if "viscosity_40" not in values and "viscosity_100" in values:
        yield None, "viscosity_40", "Enter this too: the viscosity at 100 °C is no use alone."
    for name in ("C", "C90", "C0", "Cu"):
        if values.get(name, 0) > MOST_KN:
            yield None, name, "No bearing is rated that high. Check the unit."
    if values.get("steps"):
        for name in values.keys() & set(STEP_FIELDS) - set(SHARED_BY_STEPS):
            yield None, name, "With steps, this belongs in each step."


def _duty_faults(steps: list[Values]) -> Iterator[Fault]:
    alone = len(steps) == 1
    for index, step in enumerate(steps):
        for name, message in (*_speed_faults(step, alone), *_load_faults(step, alone)):
            yield index, name, message
        if not alone and "share_percent" not in step:
            yield index, "share_percent", "Enter this step's share of the running time."
    if all("share_percent" in step for step in steps):
        total = sum(step["share_percent"] for step in steps)
        if abs(total - 100) > min(0.5 * len(steps), 2) + 1e-9:
            yield len(steps) - 1, "share_percent", f"The shares add up to {total:g} %, not 100 %."


def _speed_faults(step: Values, alone: bool) -> Iterator[tuple[str, str]]:
    if step.keys() & set(SWING):
        if "rpm" in step:
            yield "rpm", "Give the speed or the swing, not both."
        yield from ((name, "A swing needs both its rate and its amplitude.") for name in SWING if name not in step)
    elif "rpm" not in step:
        yield "rpm", "Enter the speed."
    elif step["rpm"] < LEAST_RPM and (alone or step["rpm"]):
        yield "rpm", "The speed must be above zero: a bearing at rest has no fatigue life."


def _load_faults(step: Values, alone: bool) -> Iterator[tuple[str, str]]:
    given = [name for name in LOADS if name in step]
    if not given:
        if alone or step.get("rpm") != 0:
            yield "equivalent", "Enter the load."
    elif step.get("equivalent") is not None and (step.get("radial") or step.get("axial")):
        yield "equivalent", "Give the equivalent load, or the radial and axial loads: not both."
    elif (largest := max(step[name] for name in given)) < LEAST_LOAD_KN and (alone or largest):
        yield given[0], "The load must be above zero: with none, there is no fatigue life."
    yield from ((name, "No bearing carries that much. Check the unit.") for name in given if step[name] > MOST_KN)


def _method_faults(question: Question) -> Iterator[Fault]:
    try:
        fit(question.setup)
    except CannotCalculate as error:
        yield None, error.field or "non_field_errors", str(error)
        return
    alone = rate_duties([(question.setup, [replace(step, share_percent=100)]) for step in question.steps])
    for index, (step, life) in enumerate(zip(question.steps, alone, strict=True)):
        loads = dict(zip(LOADS, (step.equivalent_kn or 0, step.radial_kn, step.axial_kn), strict=True))
        largest = max(loads, key=loads.__getitem__)
        if life.problem:
            yield index, "radial" if life.problem.code == "radial_load" else "axial", life.problem.message
        elif not question.find_rating and loads[largest] > MOST_LOAD_RATIO * question.setup.bearing.c_kn:
            yield index, largest, f"This is over {MOST_LOAD_RATIO} times C. Check that both are in {question.unit}."


def _question(values: Values, steps: list[Values]) -> Question:
    return Question(
        setup=_setup(values),
        steps=tuple(_step(step) for step in steps),
        unit=values["unit"],
        designation=f"{values.get('manufacturer', '')} {values.get('designation', '')}".strip(),
        checked=values.get("checked", True),
        target_hours=values.get("target_hours"),
        find_rating=not values.keys() & {"C", "C90"},
        c90_kn=values.get("C90"),
        swings=tuple(Swing(*(step[name] for name in SWING)) for step in steps if "rpm" not in step),
        machine_class=MachineClass(values["machine_class"]) if "machine_class" in values else None,
        other_lives_hours=tuple(values.get("other_lives_hours", ())),
        weibull_slope=values.get("weibull_slope"),
    )


def _setup(values: Values) -> Setup:
    kind = Kind(values["kind"])
    c_kn = rating_from_c90(values["C90"], life_exponent(kind)) if "C90" in values else values.get("C", 1.0)
    figures = {name.lower(): values.get(name) for name in BEARING_FIGURES}
    bearing = Bearing(kind, c_kn, values.get("C0"), values.get("Cu"), **figures)
    lubricant = None
    if "viscosity_40" in values:
        lubricant = Lubricant(values["viscosity_40"], values.get("viscosity_100"), values.get("ep", False))
    optional = ("load_factor", "life_factor", "reliability_percent", "derate_when_hot")
    return Setup(
        bearing,
        lubricant,
        cleanliness=Cleanliness(values["cleanliness"]) if "cleanliness" in values else None,
        ec=values.get("eC"),
        clearance=Clearance(values["clearance"]),
        arrangement=Arrangement(values["arrangement"]),
        ep=values.get("ep", False),
        **{name: values[name] for name in optional if name in values},
    )


def _step(step: Values) -> Step:
    return Step(
        share_percent=step.get("share_percent", 100.0),
        rpm=step["rpm"] if "rpm" in step else oscillation_rpm(step["cycles_per_minute"], step["amplitude_deg"]),
        radial_kn=step.get("radial", 0.0),
        axial_kn=step.get("axial", 0.0),
        equivalent_kn=step.get("equivalent"),
        temperature_c=step.get("temperature_C"),
        viscosity=step.get("viscosity"),
        name=step.get("step", ""),
    )
