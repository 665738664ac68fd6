"""The inputs of the page that works out bearing loads from a machine's power and drive."""

from typing import Any

from django.http import QueryDict
from rest_framework.serializers import ValidationError

from lifecalc.shaft import ANGULAR_INDUCED, DRIVE_NAMES, Drive, Factor, Pull, Shaft, angular_induced, tapered_induced
from lifecalc.units import to_kn
from lifecalc.web.fields import UNITS, Choice, Figure, Force, StrictSerializer
from lifecalc.web.mirror import MirrorForm

EXAMPLE = (
    "power_kw=15&rpm=1470&drive=v_belt&pitch_diameter_mm=200&overhang_mm=120&span_mm=400&rotor_at_mm=200&rotor_kg=60"
)
PULLS = {Pull.UNKNOWN: "Not known", Pull.DOWN: "Down", Pull.SIDEWAYS: "Sideways", Pull.UP: "Up"}
MOUNTINGS = {"locating": "One locates, one floats", "tapered": "Opposed tapered", "angular": "Opposed angular contact"}


class ShaftSerializer(StrictSerializer):
    unit = Choice("Force unit", {unit: unit for unit in UNITS}, default="kN")
    power_kw = Figure("Power (kW)", 1e-4, 1e5, "As drawn, if known. 1 hp is 0.746 kW.", required=True)
    rpm = Figure("Speed (r/min)", 0.01, 1e6, "Of this shaft.", required=True)
    drive = Choice("Drive", DRIVE_NAMES, default=Drive.COUPLING.value)
    pitch_diameter_mm = Figure("Pitch diameter (mm)", 1, 20_000, "Of the pulley, sprocket or gear on this shaft.")
    pull = Choice("The drive pulls", PULLS, default=Pull.UNKNOWN.value)
    overhang_mm = Figure("a: drive to A (mm)", -50_000, 50_000, "Negative if it sits between the bearings.")
    span_mm = Figure("b: A to B (mm)", 1, 50_000, "Between the bearings' load centres.", required=True)
    rotor_at_mm = Figure("c: A to rotor (mm)", -50_000, 50_000, "More than b if it overhangs B.")
    rotor_kg = Figure("Rotor weight (kg)", 0, 1e6, "With the shaft. On an upright shaft, enter it as thrust instead.")
    thrust = Force("Thrust", "Along the shaft, as from an impeller or a helical gear.", zero=True)
    thrust_on = Choice("Thrust is taken by", {"B": "Bearing B", "A": "Bearing A"}, default="B")
    mounting = Choice("Bearings", MOUNTINGS, default="locating")
    y_a = Figure("Y of bearing A", 0.01, 20, "From the catalogue.")
    y_b = Figure("Y of bearing B", 0.01, 20, "From the catalogue.")
    contact_angle_deg = Choice(
        "Contact angle", {angle: f"{angle}°" for angle in reversed(ANGULAR_INDUCED)}, default="40"
    )
    drive_factor = Figure("Drive factor", 0.5, 10, "Shaft load over tangential force. Blank: the usual one.")
    shock_factor = Figure("Shock factor fw", 1, 5, "Blank: 1, for smooth running.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        needed = ["pitch_diameter_mm", "overhang_mm"] if attrs["drive"] != Drive.COUPLING else []
        needed += ["rotor_at_mm"] if attrs.get("rotor_kg") else []
        needed += ["y_a", "y_b"] if attrs["mounting"] == "tapered" else []
        if missing := [name for name in needed if name not in attrs]:
            raise ValidationError(dict.fromkeys(missing, "Enter a value."))
        if attrs["drive"] == Drive.COUPLING and not (attrs.get("rotor_kg") or attrs.get("thrust")):
            raise ValidationError(
                {"rotor_kg": "Enter the weight or a thrust: a coupling puts no load on the bearings."}
            )
        return attrs


class ShaftForm(MirrorForm):
    def __init__(self, query: QueryDict) -> None:
        self.query = query or QueryDict(EXAMPLE)
        super().__init__(ShaftSerializer().fields, self.query)

    def shaft(self) -> Shaft | None:
        """None if an input is wrong; the message is then at its field."""
        coupled = self["drive"].data in (None, Drive.COUPLING)
        hidden = ["pitch_diameter_mm", "drive_factor", "overhang_mm"] if coupled else []
        hidden += [] if self["mounting"].data == "tapered" else ["y_a", "y_b"]
        request = ShaftSerializer(data=self.typed(leaving_out=hidden))
        if not request.is_valid():
            self.show(request.errors)
            return None
        values = request.validated_data
        plain = ("pitch_diameter_mm", "overhang_mm", "rotor_at_mm", "rotor_kg", "drive_factor", "shock_factor")
        return Shaft(
            power_kw=values["power_kw"],
            rpm=values["rpm"],
            drive=Drive(values["drive"]),
            span_mm=values["span_mm"],
            pull=Pull(values["pull"]),
            thrust_kn=to_kn(values.get("thrust", 0.0), values["unit"]),
            thrust_on_a=values["thrust_on"] == "A",
            induced=_induced(values),
            **{name: values[name] for name in plain if name in values},
        )

    @property
    def unit(self) -> str:
        return self["unit"].data or UNITS[0]


def _induced(values: dict[str, Any]) -> tuple[Factor, Factor] | None:
    if values["mounting"] == "tapered":
        return tapered_induced("A", values["y_a"]), tapered_induced("B", values["y_b"])
    if values["mounting"] == "angular":
        angle_deg = int(values["contact_angle_deg"])
        return angular_induced("A", angle_deg), angular_induced("B", angle_deg)
    return None
