from dataclasses import fields

from django.core.exceptions import ValidationError
from django.db import models

from fleet.models.fields import KeyField, between, choices_of, optional_figure
from fleet.models.record import Record
from lifecalc import inputs
from lifecalc.units import MOST_KN

# C over D² is from 0.003 to 0.02 in the starter catalogue, so a rating typed in newtons lies far above this.
MOST_KN_PER_MM2 = 0.3


class Bearing(Record):
    """A catalogue entry. A bearing that is fitted to a machine is an `Installation`."""

    natural_fields = ("designation",)

    designation = models.CharField(max_length=100, help_text="As the maker prints it, such as 6309 or NU 2324 ECM.")
    key = KeyField("designation", unique=True)
    manufacturer = models.CharField(max_length=100, blank=True)
    kind = models.CharField(
        max_length=30,
        choices=choices_of(inputs.Kind),
        help_text="“Ball” and “Roller” serve any radial bearing whose load is purely radial, or given as equivalent.",
    )
    c_kn = models.FloatField(
        "C (kN)", validators=between(0.001, MOST_KN), help_text="Basic dynamic load rating of one bearing."
    )
    c0_kn = optional_figure("C0 (kN)", 0.001, MOST_KN, "Basic static load rating. Needed for axial loads and for s0.")
    cu_kn = optional_figure("Cu (kN)", 0.0001, MOST_KN, "Fatigue load limit, also printed as Pu. Blank: from C0.")
    bore_mm = optional_figure("bore d (mm)", 0.1, 20_000, "Needed for the adjusted life.")
    outer_mm = optional_figure("outside diameter D (mm)", 0.1, 20_000, "Needed for the adjusted life.")
    width_mm = optional_figure("width B (mm)", 0.1, 20_000, "For reference only.")
    f0 = optional_figure("f0", 1, 30, "Calculation factor of a deep groove ball bearing, about 13.")
    e = optional_figure("e", 0.01, 10, "Limit of Fa/Fr: tapered, spherical and self-aligning bearings.")
    y = optional_figure("Y", 0.01, 20, "Axial load factor of a single tapered or locating cylindrical bearing.")
    y0 = optional_figure("Y0", 0.01, 20, "Static axial load factor.")
    y1 = optional_figure("Y1", 0.01, 20, "Axial load factor up to e: spherical, self-aligning and paired bearings.")
    y2 = optional_figure("Y2", 0.01, 20, "Axial load factor above e: spherical, self-aligning and paired bearings.")
    contact_angle_deg = optional_figure("contact angle (°)", 0, 90, "Of an angular contact or tapered bearing.")
    source = models.CharField(max_length=200, blank=True, help_text="Where the figures come from.")
    checked = models.BooleanField(
        "checked against the maker's data",
        default=True,
        help_text="Until this is ticked, every result for this bearing carries a warning.",
    )

    class Meta:
        ordering = ["key"]
        verbose_name = "catalogue bearing"
        constraints = [models.CheckConstraint(condition=models.Q(c_kn__gt=0), name="bearing_has_a_rating")]

    def __str__(self) -> str:
        return self.designation

    def clean(self) -> None:
        if self.bore_mm and self.outer_mm and self.outer_mm <= self.bore_mm:
            raise ValidationError({"outer_mm": f"D must be larger than the bore d of {self.bore_mm:g} mm."})
        if self.c_kn and self.outer_mm and self.c_kn > MOST_KN_PER_MM2 * self.outer_mm**2:
            message = (
                f"No bearing of {self.outer_mm:g} mm is rated at {self.c_kn:,g} kN. Is C in newtons, or D in inches?"
            )
            raise ValidationError({"c_kn": message})

    def as_input(self) -> inputs.Bearing:
        figures = {field.name: getattr(self, field.name) for field in fields(inputs.Bearing)}
        return inputs.Bearing(**{**figures, "kind": inputs.Kind(self.kind)})


class Lubricant(Record):
    class Kind(models.TextChoices):
        OIL = "oil"
        GREASE = "grease"

    name = models.CharField(max_length=100)
    key = KeyField("name", unique=True)
    kind = models.CharField(max_length=10, choices=Kind, blank=True)
    viscosity_40 = models.FloatField(
        "viscosity at 40 °C (mm²/s)",
        validators=between(2, 100_000),
        help_text="The ISO VG number. For a grease, that of its base oil.",
    )
    viscosity_100 = optional_figure("viscosity at 100 °C (mm²/s)", 0.5, 10_000, "Blank: a viscosity index of 95.")
    ep = models.BooleanField("EP additives", default=False, help_text="Only if they are proven to work in bearings.")

    class Meta:
        ordering = ["key"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.viscosity_40 and self.viscosity_100 and self.viscosity_100 >= self.viscosity_40:
            raise ValidationError({"viscosity_100": "Oil thins as it warms: this must be below the value at 40 °C."})

    def as_input(self) -> inputs.Lubricant:
        return inputs.Lubricant(self.viscosity_40, self.viscosity_100, self.ep)
