from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from fleet.models.equipment import Equipment
from fleet.models.fields import KeyField, between, optional_figure
from fleet.models.record import Record
from lifecalc.units import MOST_KN


def _temperature() -> models.FloatField[Any, float | None]:
    return optional_figure("temperature (°C)", -60, 350, "Of the bearing in operation. Needed for the adjusted life.")


class DutyCycle(Record):
    """How a machine spends its running time. Editing one corrects the past of every machine on it."""

    name = models.CharField(max_length=100, help_text="Several machines can share one duty cycle.")
    key = KeyField("name", unique=True)

    class Meta:
        ordering = ["key"]

    def __str__(self) -> str:
        return self.name


class DutyStep(Record):
    """The speed and load of one position in one step of a duty cycle."""

    natural_attributes = ("duty_cycle_id", "step_key", "position_key")
    natural_fields = ("duty_cycle", "position", "step")

    duty_cycle = models.ForeignKey(DutyCycle, models.CASCADE, related_name="steps")
    step = models.CharField(max_length=100, help_text="Such as “Full load”. One row for each position.")
    step_key = KeyField("step")
    share_percent = models.FloatField(
        "share (%)", validators=between(0, 100), help_text="Of the running time. The steps add up to 100."
    )
    rpm = models.FloatField("speed (r/min)", validators=between(0, 1e6), help_text="Of the shaft in this bearing.")
    position = models.CharField(max_length=60, blank=True, help_text="Blank: every position with no row of its own.")
    position_key = KeyField("position")
    radial_kn = optional_figure("radial load (kN)", 0, MOST_KN, "Across the shaft.")
    axial_kn = optional_figure("axial load (kN)", 0, MOST_KN, "Along the shaft.")
    equivalent_kn = optional_figure("equivalent load P (kN)", 0, MOST_KN, "If known, in place of the two loads.")
    temperature_c = _temperature()
    assumed = models.CharField(
        max_length=400,
        blank=True,
        default="",
        db_default="",
        help_text="What these loads rest on that nobody has checked. It is a warning on results until it is cleared.",
    )

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["duty_cycle", "step_key", "position_key"], name="duty_step_once")
        ]

    def __str__(self) -> str:
        return f"{self.step}, {self.position}" if self.position else self.step

    def clean(self) -> None:
        if self.equivalent_kn is not None and (self.radial_kn or self.axial_kn):
            raise ValidationError(
                {"equivalent_kn": "Give the equivalent load, or the radial and axial loads: not both."}
            )


class DutyChange(Record):
    """From this time on, the machine runs on another duty cycle. The time may lie in the future."""

    natural_attributes = ("equipment_id", "start")
    natural_fields = ("equipment", "start")

    equipment = models.ForeignKey(Equipment, models.CASCADE, related_name="duty_changes")
    duty_cycle = models.ForeignKey(DutyCycle, models.PROTECT, related_name="changes")
    start = models.DateTimeField("from", help_text="The time before this keeps the duty cycle that it had.")

    class Meta:
        ordering = ["start"]
        constraints = [models.UniqueConstraint(fields=["equipment", "start"], name="duty_change_once")]

    def __str__(self) -> str:
        return f"{self.equipment.tag} changes to {self.duty_cycle}"


class LoadModel(Record):
    """Turns a row of an operating log into one position's speed and loads."""

    natural_attributes = ("equipment_id", "position_key")
    natural_fields = ("equipment", "position")

    equipment = models.ForeignKey(Equipment, models.CASCADE, related_name="load_models")
    position = models.CharField(max_length=60, help_text="As named in the installation, such as “Drive end”.")
    position_key = KeyField("position")
    speed_ratio = models.FloatField(
        default=1.0, validators=between(1e-6, 1e4), help_text="This bearing's speed, divided by the logged speed."
    )
    radial_kn = optional_figure("radial load (kN)", 0, MOST_KN, "When the signal is zero.")
    radial_kn_per_unit = optional_figure("radial kN per unit", 0, MOST_KN, "Added for each unit of the signal.")
    axial_kn = optional_figure("axial load (kN)", 0, MOST_KN, "When the signal is zero.")
    axial_kn_per_unit = optional_figure("axial kN per unit", 0, MOST_KN, "Added for each unit of the signal.")
    temperature_c = _temperature()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["equipment", "position_key"], name="load_model_once")]

    def __str__(self) -> str:
        return f"Load model of {self.equipment.tag} {self.position}"

    def clean(self) -> None:
        if not any((self.radial_kn, self.radial_kn_per_unit, self.axial_kn, self.axial_kn_per_unit)):
            raise ValidationError({"radial_kn": "Give at least one load: with none, the bearing would never age."})
