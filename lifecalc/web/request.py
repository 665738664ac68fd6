"""What the calculator may be asked. The page, the command, the API and the PDF all pass through this."""

from rest_framework import serializers

from lifecalc.inputs import Arrangement, Clearance, Kind
from lifecalc.iso281.contamination import CLEANLINESS_LABELS
from lifecalc.iso281.kinds import kind_label
from lifecalc.iso281.life import MAX_RELIABILITY_PERCENT, MIN_RELIABILITY_PERCENT
from lifecalc.targets import TARGETS
from lifecalc.web.fields import UNITS, Choice, Figure, Force, StrictSerializer

MAX_STEPS = 1000
KINDS = {kind: kind_label(kind).capitalize() for kind in Kind}
ARRANGEMENTS = {Arrangement.SINGLE: "Single", Arrangement.TANDEM: "Two in tandem", Arrangement.PAIR: "Opposed pair"}


def _text(label: str) -> serializers.CharField:
    return serializers.CharField(label=label, required=False, allow_blank=True, allow_null=True, max_length=100)


class CalculationStepSerializer(StrictSerializer):
    """One operating point. Give `equivalent`, or `radial` and `axial`; give `rpm`, or the two swing fields."""

    step = _text("Name of the step")
    share_percent = Figure("Share of time (%)", 0, 100)
    rpm = Figure("Speed (r/min)", 0, 1e6)
    cycles_per_minute = Figure("Swings a minute", 1e-6, 1e5, "There and back is one.")
    amplitude_deg = Figure("Amplitude (°)", 0.01, 360, "From the centre to one end.")
    equivalent = Force("Load P", zero=True)
    radial = Force("Radial load", zero=True)
    axial = Force("Axial load", zero=True)
    temperature_C = Figure("Temperature (°C)", -60, 350, "Of the bearing in operation.")
    viscosity = Figure("Viscosity (mm²/s)", 0.1, 1e6, "In operation, if you know it.")


class CalculationSerializer(CalculationStepSerializer):
    """Forces are in `unit`. One step's fields may stand at the top level in place of `steps`."""

    unit = Choice("Force unit", {unit: unit for unit in UNITS}, default="kN")
    designation = _text("Designation or title")
    manufacturer = _text("Manufacturer")
    checked = serializers.BooleanField(
        label="Ratings checked against the maker's data", required=False, allow_null=True
    )
    kind = Choice("Kind of bearing", KINDS, required=True)
    C = Force("Load rating C", "Dynamic, of one bearing.")
    C90 = Force("Timken rating C90", "For 90 million revolutions, in place of C.")
    C0 = Force("Static rating C0")
    Cu = Force("Fatigue limit Cu", "Also printed as Pu. Blank: from C0.")
    bore_mm = Figure("Bore d (mm)", 0.1, 20_000)
    outer_mm = Figure("Outside D (mm)", 0.1, 20_000)
    width_mm = Figure("Width B (mm)", 0.1, 20_000, "For reference only.")
    f0 = Figure("f0", 1, 30, "Deep groove: about 13.")
    e = Figure("e", 0.01, 10, "Tapered, spherical, self-aligning.")
    Y = Figure("Y", 0.01, 20, "Single tapered, locating cylindrical.")
    Y0 = Figure("Y0", 0.01, 20, "For static safety.")
    Y1 = Figure("Y1", 0.01, 20, "Two rows, up to e.")
    Y2 = Figure("Y2", 0.01, 20, "Two rows, above e.")
    contact_angle_deg = Figure("Contact angle (°)", 0, 90, "Angular contact, tapered.")
    clearance = Choice("Clearance", {each: each.capitalize() for each in Clearance}, default="normal")
    arrangement = Choice("Arrangement", ARRANGEMENTS, default="single")
    viscosity_40 = Figure("Oil at 40 °C (mm²/s)", 2, 100_000, "The ISO VG number; of a grease, its base oil's.")
    viscosity_100 = Figure("Oil at 100 °C (mm²/s)", 0.5, 10_000, "Blank: viscosity index 95.")
    ep = serializers.BooleanField(label="Proven EP additives", required=False, allow_null=True)
    cleanliness = Choice("Cleanliness", CLEANLINESS_LABELS)
    eC = Figure("eC", 0, 1, "If known, in place of the cleanliness.")
    reliability_percent = Figure("Reliability (%)", MIN_RELIABILITY_PERCENT, MAX_RELIABILITY_PERCENT, "Blank: 90.")
    load_factor = Figure("Load factor fw", 0.1, 10, "For shocks. Blank: 1.")
    life_factor = Figure("Life factor a2·a3", 0.001, 50, "The older way. It replaces aISO.")
    derate_when_hot = serializers.BooleanField(label="Reduce C above 150 °C", required=False, allow_null=True)
    target_hours = Figure("Target life (h)", 0.01, 1e8)
    machine_class = Choice("Class of machine", {name: target.label for name, target in TARGETS.items()})
    other_lives_hours = serializers.ListField(
        label="Lives of the other bearings (h)",
        help_text="At the same reliability as this one.",
        child=Figure("Life (h)", 0.01, 1e12, required=True),
        required=False,
        allow_null=True,
        max_length=100,
    )
    weibull_slope = Figure("Weibull slope", 0.5, 5, "Blank: ISO's 10/9 for ball and 9/8 for roller. API 610 takes 1.5.")
    steps = CalculationStepSerializer(many=True, required=False, allow_null=True, max_length=MAX_STEPS)  # type: ignore[call-arg]


STEP_FIELDS = tuple(CalculationStepSerializer().fields)
FORCE_FIELDS = tuple(name for name, field in CalculationSerializer().fields.items() if isinstance(field, Force))
