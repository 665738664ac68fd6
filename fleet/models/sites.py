from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from django.core.exceptions import ValidationError
from django.db import models

from fleet.models.fields import KeyField
from fleet.models.limits import HasLimits
from fleet.models.record import Record

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


@cache
def zone_names() -> frozenset[str]:
    return frozenset(available_timezones() - {"localtime", "Factory"})


def validate_zone(name: str) -> None:
    if name not in zone_names():
        raise ValidationError(f"“{name}” is not a time zone. Use a name such as Europe/Paris or America/Chicago.")


def validate_weekdays(text: str) -> None:
    if not set(text.split()) <= set(WEEKDAYS) or not text.split():
        raise ValidationError(f"Name one or more of these days, with spaces between them: {' '.join(WEEKDAYS)}.")


class Site(Record, HasLimits):
    name = models.CharField(max_length=100)
    key = KeyField("name", unique=True)
    time_zone = models.CharField(
        max_length=64,
        default="UTC",
        validators=[validate_zone],
        help_text="Times are typed and shown in this zone, and dates follow its calendar.",
    )
    working_days = models.CharField(
        max_length=27,
        default="mon tue wed thu fri",
        validators=[validate_weekdays],
        help_text="Replacement work is proposed for these days.",
    )

    class Meta:
        ordering = ["key"]

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def weekdays(self) -> frozenset[int]:
        """The working days, with Monday as 0."""
        return frozenset(WEEKDAYS.index(day) for day in self.working_days.split())


class Shutdown(Record):
    """Days on which a site stands still, so that bearings can be changed without losing production."""

    natural_attributes = ("site_id", "start")
    natural_fields = ("site", "start")

    site = models.ForeignKey(Site, models.CASCADE, related_name="shutdowns")
    name = models.CharField(max_length=100, blank=True, help_text="Such as “Summer overhaul”.")
    start = models.DateField("first day")
    end = models.DateField("last day")

    class Meta:
        ordering = ["start", "id"]
        constraints = [
            models.UniqueConstraint(fields=["site", "start"], name="shutdown_once"),
            models.CheckConstraint(condition=models.Q(end__gte=models.F("start")), name="shutdown_ends_after_start"),
        ]

    def __str__(self) -> str:
        return self.name or f"Shutdown of {self.start.day} {self.start:%b %Y}"

    def clean(self) -> None:
        for field, day in (("start", self.start), ("end", self.end)):
            if day and not 1950 <= day.year <= 2200:
                raise ValidationError({field: f"Check the year: {day.year} is not between 1950 and 2200."})
        if self.start and self.end and self.end < self.start:
            raise ValidationError({"end": "The last day is before the first."})
