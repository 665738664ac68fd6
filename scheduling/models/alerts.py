from datetime import date, datetime

from django.conf import settings
from django.db import models

from fleet.models import Installation


class Level(models.IntegerChoices):
    """The statuses that alert. `Level[status.upper()]` and `level.name.lower()` convert."""

    WARNING = 1
    DUE = 2
    OVERDUE = 3


LEVELS = {level.name.lower(): level.value for level in Level}  # By the status that raises each.


class Resolution(models.TextChoices):
    REPLACED = "replaced"
    RETIRED = "retired"
    CORRECTED = "corrected"
    RECEDED = "receded"


class AlertQuerySet(models.QuerySet["Alert"]):
    def open(self) -> "AlertQuerySet":
        return self.filter(resolved_at=None)

    def current(self) -> "AlertQuerySet":
        """Each bearing's highest open alert."""
        # Not an anti-join: on tables with no statistics yet, as after an import, PostgreSQL scans once for each row.
        levels = Alert.objects.open().filter(installation=models.OuterRef("installation")).order_by("-level")
        return self.open().filter(level=models.Subquery(levels.values("level")[:1]))

    def in_service(self, now: datetime) -> "AlertQuerySet":
        """By the facts, which know of a removal or a retirement before the next assessment does."""
        return self.exclude(installation__removed__lte=now).exclude(installation__equipment__retired__lte=now)

    def unanswered(self, now: datetime) -> "AlertQuerySet":
        return self.open().filter(acknowledged_at=None).exclude(snoozed_until__gt=now)

    def to_repeat(self, now: datetime) -> "AlertQuerySet":
        overdue = self.filter(level=Level.OVERDUE, installation__assessment__status="overdue")
        return overdue.unanswered(now).in_service(now)


class Alert(models.Model):
    """A bearing passed a threshold. It keeps the figures of that moment, with life used as it met the threshold."""

    installation = models.ForeignKey(Installation, models.CASCADE, related_name="alerts")
    level = models.PositiveSmallIntegerField(choices=Level)
    raised_at = models.DateTimeField()
    life_used_percent = models.FloatField(null=True)
    replace_by = models.DateField(null=True)
    why = models.TextField()
    resolved_at = models.DateTimeField(null=True, blank=True)
    resolution = models.CharField(max_length=10, choices=Resolution, blank=True)
    resolution_note = models.TextField(blank=True)
    acknowledged_at = models.DateTimeField(null=True, blank=True)
    acknowledged_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    snoozed_until = models.DateTimeField(null=True, blank=True)
    note = models.TextField(blank=True)

    objects = AlertQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["installation", "level"], condition=models.Q(resolved_at=None), name="each_level_alerts_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.installation}: {self.status}"

    @property
    def raised_on(self) -> date:
        return self.raised_at.astimezone(self.installation.equipment.zone).date()

    @property
    def status(self) -> str:
        return Level(self.level).name.lower()
