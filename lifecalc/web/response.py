"""The calculator's answer as JSON, for the API and the command."""

from typing import Any

from rest_framework import serializers

from lifecalc.calculation import Answer
from lifecalc.units import from_kn


class ForceOut(serializers.FloatField):
    def to_representation(self, value: float) -> Any:
        # Twelve digits drop the noise of converting to kN and back.
        return float(f"{from_kn(value, self.context['unit']):.12g}")


def _figure(help_text: str, source: str | None = None, field: Any = serializers.FloatField) -> Any:
    return field(help_text=help_text, source=source, allow_null=True, read_only=True)


class CalculationWarningSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(help_text="Stable: programs may rely on it.")
    message = serializers.CharField()


class CalculatedStepSerializer(serializers.Serializer[Any]):
    step = serializers.CharField(source="step.name")
    share_percent = _figure("Share of the running time.", "time_percent")
    rpm = _figure("Speed; of a swing, the equivalent speed.", "step.rpm")
    e = _figure("Limit of Fa/Fr.")
    X = _figure("Radial load factor.", "x")
    Y = _figure("Axial load factor.", "y")
    P = _figure("Equivalent dynamic load, with the load factor.", "p_kn", ForceOut)
    P0 = _figure("Equivalent static load, with the load factor.", "p0_kn", ForceOut)
    viscosity = _figure("In operation, mm²/s.")
    nu1 = _figure("Rated viscosity, mm²/s.")
    kappa = _figure("Viscosity ratio, before aISO holds it between 0.1 and 4.")
    eC = _figure("Contamination factor.", "ec")
    a_iso = _figure("aISO; 1 if it cannot be worked out; the life factor if one is given.")
    temperature_factor = _figure("On C.")
    L10_hours = _figure("Basic life under this step alone; null if it does no damage.", "basic_life_hours")
    life_hours = _figure("Adjusted life under this step alone; null if it does no damage.")
    damage_percent = _figure("This step's share of the damage.")


class CalculationAnswerSerializer(serializers.Serializer[Answer]):
    """Forces are in `unit`. If the request had no C, the lives are those at `required_C`."""

    unit = serializers.CharField(source="question.unit")
    C = _figure("The rating of one bearing that the lives are worked with.", "working.setup.bearing.c_kn", ForceOut)
    exponent = _figure("p: 3 for ball and 10/3 for roller bearings.", "working.exponent")
    L10_mrev = _figure("Basic rating life, millions of revolutions.", "working.l10_mrev")
    L10_hours = _figure("Basic rating life, running hours.", "basic_life_hours")
    a1 = _figure("Reliability factor.", "working.life.a1")
    adjusted_life_hours = _figure("Lnmh, running hours.")
    s0 = _figure("Static safety at the peak load; null without C0.", "working.life.s0")
    required_C = _figure("The C of one bearing for which Lnmh is target_hours.", "required_c_kn", ForceOut)
    mean_rpm = _figure("Mean speed.", "working.mean_rpm")
    mean_P = _figure("The steady load with the same L10.", "working.mean_load_kn", ForceOut)
    system_life_hours = _figure("Life to the first failure among this bearing and other_lives_hours.")
    weibull_slope = _figure("The slope behind system_life_hours.")
    warnings = CalculationWarningSerializer(source="cautions", many=True)
    assumptions = serializers.ListField(source="working.assumptions", child=serializers.CharField())
    steps = CalculatedStepSerializer(source="working.steps", many=True)


def answer_json(answer: Answer) -> dict[str, Any]:
    return CalculationAnswerSerializer(answer, context={"unit": answer.question.unit}).data
