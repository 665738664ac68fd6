from django.conf import settings
from django.db import models
from django.urls import reverse

from fleet.models import FailureMode, Installation, Reading, Reason


class WorkState(models.TextChoices):
    PLANNED = "planned"
    DONE = "done"
    CANCELLED = "cancelled"
    UNDONE = "undone"


class WorkQuerySet(models.QuerySet["Work"]):
    def planned(self) -> "WorkQuerySet":
        return self.filter(state=WorkState.PLANNED)

    def done(self) -> "WorkQuerySet":
        return self.filter(state=WorkState.DONE)

    def with_names(self) -> "WorkQuerySet":
        return self.select_related(
            "installation__equipment__site", "installation__bearing", "planned_by", "closed_by", "undone_by", "reading"
        )


class Work(models.Model):
    """One bearing's replacement, planned or not. Write it through `scheduling.work`; no row is ever deleted there."""

    installation = models.ForeignKey(Installation, models.CASCADE, related_name="work", help_text="The old bearing.")
    state = models.CharField(max_length=10, choices=WorkState, default=WorkState.PLANNED)
    planned_for = models.DateField(null=True, blank=True, help_text="Blank for work that nobody had planned.")
    assignee = models.CharField(max_length=100, blank=True, help_text="A person, a crew or a contractor.")
    work_order = models.CharField(max_length=60, blank=True, help_text="Its number in your maintenance system.")
    note = models.TextField(max_length=2000, blank=True)
    planned_at = models.DateTimeField(null=True, blank=True, help_text="When the plan was made or last changed.")
    planned_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")

    closed_at = models.DateTimeField(null=True, blank=True, help_text="When it was recorded as done, or cancelled.")
    closed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    closing_note = models.TextField(max_length=2000, blank=True)

    # As it was reported. The installations hold the facts, and lose them when the work is undone.
    replaced = models.DateTimeField(null=True, blank=True)
    reason = models.CharField(max_length=10, choices=Reason, blank=True)
    failure_mode = models.CharField(max_length=30, choices=FailureMode, blank=True)
    new_designation = models.CharField(max_length=100, blank=True)
    new_installation = models.ForeignKey(Installation, models.SET_NULL, null=True, blank=True, related_name="+")
    reading = models.ForeignKey(Reading, models.SET_NULL, null=True, blank=True, related_name="+")

    undone_at = models.DateTimeField(null=True, blank=True)
    undone_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    undo_note = models.TextField(max_length=2000, blank=True)

    objects = WorkQuerySet.as_manager()

    class Meta:
        verbose_name_plural = "work"
        permissions = [("complete_work", "Can record a replacement, and undo their own")]
        constraints = [
            models.UniqueConstraint(
                fields=["installation"],
                condition=models.Q(state__in=["planned", "done"]),
                name="a_bearing_is_replaced_once",
            ),
            models.CheckConstraint(
                condition=~models.Q(state="planned", planned_for=None), name="planned_work_has_a_date"
            ),
        ]
        indexes = [models.Index(fields=["state", "planned_for"], name="work_by_state")]

    def __str__(self) -> str:
        return f"Replacement of {self.installation}"

    def get_absolute_url(self) -> str:
        return reverse("bearing", args=[self.installation_id])
