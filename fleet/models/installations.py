from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse

from fleet.models.catalogue import Bearing, Lubricant
from fleet.models.equipment import Equipment
from fleet.models.fields import KeyField, between, choices_of, optional_figure
from fleet.models.limits import HasLimits
from fleet.models.record import Record
from lifecalc.inputs import Arrangement, Cleanliness, Clearance


class Reason(models.TextChoices):
    FAILED = "failed"
    PLANNED = "planned"
    OTHER = "other"


class FailureMode(models.TextChoices):
    """ISO 15243's six modes, each followed by its kinds."""

    FATIGUE = "fatigue", "Rolling contact fatigue"
    SUBSURFACE_FATIGUE = "subsurface_fatigue", "Fatigue, subsurface initiated"
    SURFACE_FATIGUE = "surface_fatigue", "Fatigue, surface initiated"
    WEAR = "wear", "Wear"
    ABRASIVE_WEAR = "abrasive_wear", "Wear, abrasive"
    ADHESIVE_WEAR = "adhesive_wear", "Wear, adhesive (smearing)"
    CORROSION = "corrosion", "Corrosion"
    MOISTURE_CORROSION = "moisture_corrosion", "Corrosion, by moisture"
    FRETTING = "fretting", "Corrosion, fretting"
    FALSE_BRINELLING = "false_brinelling", "Corrosion, false brinelling"
    ELECTRICAL_EROSION = "electrical_erosion", "Electrical erosion"
    PLASTIC_DEFORMATION = "plastic_deformation", "Plastic deformation"
    FRACTURE = "fracture", "Cracking and fracture"
    UNKNOWN = "unknown", "Not known"


class Installation(Record, HasLimits):
    """One bearing's stay in one position of a machine. A position exists through its installations."""

    natural_attributes = ("equipment_id", "position_key", "installed")
    natural_fields = ("equipment", "position", "installed")

    equipment = models.ForeignKey(Equipment, models.CASCADE, related_name="installations")
    position = models.CharField(max_length=60, help_text="Where it sits, such as “Drive end”.")
    position_key = KeyField("position")
    bearing = models.ForeignKey(Bearing, models.PROTECT, related_name="installations", help_text="From the catalogue.")
    installed = models.DateTimeField(help_text="When it was fitted. Its life is counted from then.")
    removed = models.DateTimeField(null=True, blank=True, help_text="Blank while it is in service.")
    reason = models.CharField(max_length=10, choices=Reason, blank=True, help_text="Why it was removed.")
    failure_mode = models.CharField(
        max_length=30, choices=FailureMode, blank=True, help_text="What the removed bearing showed, by ISO 15243."
    )
    prior_percent = models.FloatField(
        "life used before (%)", default=0.0, validators=between(0, 1000), help_text="0 for a new bearing."
    )
    lubricant = models.ForeignKey(
        Lubricant,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="installations",
        help_text="Needed for the adjusted life.",
    )
    cleanliness = models.CharField(
        max_length=15,
        choices=choices_of(Cleanliness),
        blank=True,
        help_text="High: sealed for life. Normal: shielded. Slight: a little dirt gets in. "
        "Typical: no built-in seals. Severe: damaged seals.",
    )
    ec = optional_figure("eC", 0, 1, "The contamination factor, if known. It goes before the cleanliness level.")
    clearance = models.CharField(
        max_length=10,
        choices=choices_of(Clearance),
        default=Clearance.NORMAL.value,
        help_text="In operation: a tight fit often leaves a C3 bearing with normal clearance.",
    )
    arrangement = models.CharField(
        max_length=10,
        choices=choices_of(Arrangement),
        default=Arrangement.SINGLE.value,
        help_text="A pair is back-to-back or face-to-face. For two bearings, give the loads on both together.",
    )
    load_factor = models.FloatField(
        default=1.0, validators=between(0.1, 10), help_text="Multiplies the loads, for shocks: 1 for smooth running."
    )
    life_factor = optional_figure("life factor a2·a3", 0.001, 50, "The older adjustment. It replaces aISO.")
    max_age_months = models.PositiveIntegerField(
        "replace after (months)",
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(1200)],
        help_text="An age limit whatever the hours, as for the grease in a sealed bearing.",
    )

    class Meta:
        ordering = ["position_key", "installed", "id"]
        indexes = [models.Index(fields=["reason"], condition=models.Q(removed__isnull=False), name="removals")]
        constraints = [
            models.UniqueConstraint(fields=["equipment", "position_key", "installed"], name="installation_once"),
            models.UniqueConstraint(
                fields=["equipment", "position_key"],
                condition=models.Q(removed=None),
                name="one_bearing_in_a_position",
                violation_error_message="This position already holds a bearing.",
            ),
            models.CheckConstraint(
                condition=models.Q(removed__gt=models.F("installed")) | models.Q(removed=None),
                name="removed_after_installed",
                violation_error_message="A bearing is removed after it was fitted.",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.equipment.tag} {self.position}"

    def get_absolute_url(self) -> str:
        return reverse("bearing", args=[self.pk])

    def clean(self) -> None:
        super().clean()
        if self.removed and self.installed and self.removed <= self.installed:
            raise ValidationError({"removed": "This must be after it was fitted. On the same day, give the time too."})
        if not self.removed and (self.reason or self.failure_mode):
            raise ValidationError({"removed": "A reason or a failure mode needs the date of the removal."})
