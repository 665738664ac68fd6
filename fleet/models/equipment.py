from zoneinfo import ZoneInfo

from django.db import models
from django.urls import reverse

from fleet.models.fields import KeyField, optional_figure
from fleet.models.limits import HasLimits
from fleet.models.record import Record
from fleet.models.shafts import HasShaft
from fleet.models.sites import Site
from lifecalc.targets import TARGETS


class Equipment(Record, HasLimits, HasShaft):
    """A machine, or a group of them: a line, a pump set, its motor."""

    natural_fields = ("tag",)

    class Criticality(models.TextChoices):
        LOW = "low"
        MEDIUM = "medium"
        HIGH = "high"
        CRITICAL = "critical"

    tag = models.CharField(max_length=60, help_text="The plant's own number for it, such as P-101.")
    key = KeyField("tag", unique=True)
    name = models.CharField(max_length=200, blank=True, help_text="Such as “Cooling water pump”.")
    site = models.ForeignKey(Site, models.PROTECT, related_name="equipment", help_text="Gives the zone and the limits.")
    parent = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="children",
        verbose_name="part of",
        help_text="The line or set that it belongs to.",
    )
    criticality = models.CharField(
        max_length=10, choices=Criticality, default=Criticality.MEDIUM, help_text="How much its failure would hurt."
    )
    machine_class = models.CharField(
        "class",
        max_length=20,
        blank=True,
        choices=[(name.value, target.label) for name, target in TARGETS.items()],
        help_text="A bearing whose L10h falls short of the class's usual target is flagged as undersized.",
    )
    hours_per_day = optional_figure(
        "planned running (h a day)", 0, 24, "Averaged over the whole week. Fills the time that no reading covers."
    )
    duty_cycle = models.ForeignKey(
        "fleet.DutyCycle",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="equipment",
        help_text="In force from the start. Choosing another here corrects the past; "
        "for a change from a date on, add a duty change.",
    )
    meter_rollover = optional_figure(
        "meter rolls over at (h)", 10, 1e10, "10,000 for a dial that ends at 9,999.9. Blank if it never does."
    )
    hours_from = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="followers",
        verbose_name="takes its hours from",
        help_text="For a machine with no meter of its own that runs whenever another does.",
    )
    retired = models.DateTimeField(
        null=True, blank=True, help_text="From then on it neither ages nor alerts. Its history stays."
    )

    class Meta:
        ordering = ["key"]
        verbose_name_plural = "equipment"
        constraints = [
            models.CheckConstraint(condition=~models.Q(parent=models.F("id")), name="equipment_not_its_own_parent"),
            models.CheckConstraint(condition=~models.Q(hours_from=models.F("id")), name="equipment_not_its_own_meter"),
        ]

    def __str__(self) -> str:
        return f"{self.tag} {self.name}".strip()

    def get_absolute_url(self) -> str:
        return reverse("equipment", args=[self.pk])

    @property
    def zone(self) -> ZoneInfo:
        return self.site.zone
