from urllib.parse import urlencode

from django.db import models

from fleet.models.fields import optional_figure
from lifecalc.shaft import DRIVE_NAMES

DRIVE_END, NON_DRIVE_END = "Drive end", "Non-drive end"


class HasShaft(models.Model):
    """What is known of a machine's drive and shaft. No life depends on these until loads are worked out from them."""

    power_kw = optional_figure("power (kW)", 1e-4, 1e5, "As drawn, if known; else the motor's rating.")
    rpm = optional_figure("speed (r/min)", 0.01, 1e6, "Of the shaft in these bearings: on a belt, not the motor's.")
    drive = models.CharField(
        max_length=15,
        blank=True,
        default="",
        db_default="",
        choices=[(drive.value, name) for drive, name in DRIVE_NAMES.items()],
        help_text="How the power reaches the shaft.",
    )
    pulley_mm = optional_figure(
        "pulley (mm)", 1, 20_000, "Pitch diameter of the pulley, sprocket or gear on the shaft."
    )
    overhang_mm = optional_figure("overhang (mm)", -50_000, 50_000, "From the pulley to the drive-end bearing.")
    span_mm = optional_figure("span (mm)", 1, 50_000, "From one bearing to the other.")
    rotor_kg = optional_figure("rotor (kg)", 0, 1e6, "Impeller and shaft together, on a level shaft.")
    rotor_at_mm = optional_figure(
        "rotor at (mm)", -50_000, 50_000, "From the drive-end bearing. More than the span if it overhangs."
    )
    thrust_kn = optional_figure("thrust (kN)", 0, 1e6, "Along the shaft, taken at the non-drive end. 0 if none.")

    class Meta:
        abstract = True

    @property
    def shaft_query(self) -> str:
        """These figures, as the page that works out one shaft takes them."""
        renamed = {"pulley_mm": "pitch_diameter_mm", "thrust_kn": "thrust"}
        figures = {renamed.get(name, name): getattr(self, name) for name in SHAFT_FIELDS}
        return urlencode({name: value for name, value in figures.items() if value not in (None, "")})


SHAFT_FIELDS = tuple(field.name for field in HasShaft._meta.fields)
