"""Conclusions that can be thrown away and rebuilt from the facts."""

from django.db import models

from fleet.models import Equipment, Installation, Site


class Status(models.TextChoices):
    """In order of urgency. The last two are out of service, and stay for their life used."""

    OVERDUE = "overdue"
    DUE = "due"
    WARNING = "warning"
    UNKNOWN = "unknown"
    OK = "ok", "OK"
    REMOVED = "removed"
    RETIRED = "retired"


IN_SERVICE = (Status.OVERDUE, Status.DUE, Status.WARNING, Status.UNKNOWN, Status.OK)


class AssessmentQuerySet(models.QuerySet["Assessment"]):
    def in_service(self) -> "AssessmentQuerySet":
        return self.filter(status__in=IN_SERVICE)

    def with_names(self) -> "AssessmentQuerySet":
        return self.select_related("site", "equipment", "installation__bearing")


class Assessment(models.Model):
    """The latest `scheduling.engine.Figures` of one installation; that class explains the fields."""

    # The rows are rewritten by the hundred thousand, so the database is spared checking each link again.
    installation = models.OneToOneField(
        Installation, models.CASCADE, primary_key=True, related_name="assessment", db_constraint=False
    )
    equipment = models.ForeignKey(Equipment, models.CASCADE, related_name="assessments", db_constraint=False)
    site = models.ForeignKey(Site, models.CASCADE, related_name="+", db_constraint=False, db_index=False)
    status = models.CharField(max_length=10, choices=Status)
    urgency = models.BigIntegerField(db_index=True)
    running_hours = models.FloatField(null=True)
    estimated_hours = models.FloatField(null=True)
    basic_life_hours = models.FloatField(null=True)
    adjusted_life_hours = models.FloatField(null=True)
    a1 = models.FloatField(null=True)
    life_used_percent = models.FloatField(null=True)
    hours_per_day = models.FloatField(null=True)
    hours_per_day_low = models.FloatField(null=True)
    hours_per_day_high = models.FloatField(null=True)
    remaining_hours = models.FloatField(null=True)
    replace_by = models.DateField(null=True)
    replace_earliest = models.DateField(null=True)
    replace_latest = models.DateField(null=True)
    age_limited = models.BooleanField(default=False)
    service_days = models.FloatField(null=True)
    field_factor = models.FloatField(null=True)
    iso_replace_by = models.DateField(null=True)
    risk_90_days_percent = models.FloatField(null=True)
    risk_to_shutdown_percent = models.FloatField(null=True)
    warn_percent = models.FloatField()
    replace_percent = models.FloatField()
    lead_days = models.PositiveIntegerField()
    last_fact_on = models.DateField(null=True)
    stale_meter = models.BooleanField(default=False)
    warnings = models.JSONField(default=list)

    objects = AssessmentQuerySet.as_manager()

    class Meta:
        # The dashboard's counts are read from this alone. Each further index slows the reassessment of the fleet.
        indexes = [models.Index(fields=["status", "replace_by", "site", "stale_meter"], name="assessment_counts")]

    def __str__(self) -> str:
        return f"{self.installation}: {self.status}"

    @property
    def deciding_percent(self) -> float | None:
        """The life used that is held against the thresholds."""
        return None if self.life_used_percent is None else self.life_used_percent / (self.field_factor or 1)


class MachineState(models.Model):
    """When a machine next needs assessing. These rows are the queue; see `scheduling.staleness`."""

    equipment = models.OneToOneField(Equipment, models.CASCADE, primary_key=True, related_name="state")
    due_at = models.DateTimeField()
    changes = models.BigIntegerField(default=0, help_text="Counts writes, so that a worker can tell it was overtaken.")
    stale = models.BooleanField(default=True, help_text="The facts have changed since the last assessment.")
    correction = models.TextField(blank=True, help_text="What was put right since the last assessment.")
    assessed_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [
            # In the order of `claim`, which would otherwise sort the whole queue for each batch.
            models.Index(fields=["due_at", "equipment"], name="machine_queue"),
            models.Index(fields=["equipment"], condition=models.Q(stale=True), name="stale_machines"),
        ]

    def __str__(self) -> str:
        return f"State of machine {self.equipment_id}"


class Heartbeat(models.Model):
    """When a periodic job last ran. Its silence shows on the dashboard."""

    SWEEP = "sweep"

    name = models.CharField(max_length=30, primary_key=True)
    at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name
