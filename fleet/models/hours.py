from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models

from fleet.models.equipment import Equipment
from fleet.models.fields import between, optional_figure
from fleet.models.record import Record

MOST_HOURS = 1e9


class Event(models.TextChoices):
    ROLLOVER = "rollover", "The dial rolled over"
    NEW_METER = "new_meter", "A new meter was fitted"


class ReadingQuerySet(models.QuerySet["Reading"]):
    def valid(self) -> "ReadingQuerySet":
        return self.filter(voided_at=None)


class Reading(models.Model):
    """A dial value at a time. It is never edited or deleted: a correction voids it and adds another."""

    # The two indexes in Meta serve every look-up, and each further one slows a large import.
    equipment = models.ForeignKey(Equipment, models.PROTECT, related_name="readings", db_index=False)
    time = models.DateTimeField()
    date_only = models.BooleanField(db_default=False, default=False, help_text="The time of day is not known.")
    hours = models.FloatField("meter (h)", validators=between(0, MOST_HOURS), help_text="What the dial shows.")
    event = models.CharField(
        max_length=10, choices=Event, blank=True, db_default="", default="", help_text="Since the reading before."
    )
    old_hours = optional_figure("old meter (h)", 0, MOST_HOURS, "With a new meter: the old one's last value.")
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    entered_at = models.DateTimeField()
    voided_at = models.DateTimeField(null=True, blank=True)
    voided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    void_reason = models.CharField(max_length=300, blank=True, db_default="", default="")

    objects = ReadingQuerySet.as_manager()

    class Meta:
        permissions = [("void_any_reading", "Can void or correct readings that others entered")]
        constraints = [
            models.UniqueConstraint(
                fields=["equipment", "time"], condition=models.Q(voided_at=None), name="one_reading_at_a_time"
            ),
            models.CheckConstraint(condition=models.Q(hours__gte=0), name="reading_not_negative"),
        ]
        indexes = [
            models.Index(fields=["equipment", "time"], condition=~models.Q(voided_at=None), name="voided_readings")
        ]

    def __str__(self) -> str:
        return f"{self.equipment.tag}: {self.hours:,.10g} h"


class Runtime(Record):
    """Hours run in a period, for a machine whose hours are noted by day or by shift."""

    natural_attributes = ("equipment_id", "start")
    natural_fields = ("equipment", "start")

    equipment = models.ForeignKey(Equipment, models.PROTECT, related_name="runtime")
    start = models.DateTimeField()
    end = models.DateTimeField(help_text="For a whole day, the start of the next.")
    hours = models.FloatField("hours run", validators=between(0, MOST_HOURS), help_text="In this period alone.")

    class Meta:
        verbose_name = "runtime row"
        constraints = [
            models.UniqueConstraint(fields=["equipment", "start"], name="runtime_once"),
            models.CheckConstraint(condition=models.Q(end__gt=models.F("start")), name="runtime_ends_after_start"),
        ]

    def __str__(self) -> str:
        return f"{self.equipment.tag}: {self.hours:,.10g} h run"

    def clean(self) -> None:
        if self.start and self.end and self.end <= self.start:
            raise ValidationError({"end": "The period must end after it starts."})
