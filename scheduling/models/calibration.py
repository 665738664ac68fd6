from django.conf import settings
from django.db import models


class Group(models.TextChoices):
    """What a fit is grouped by. Where several adopted factors match a bearing, the first here wins."""

    DESIGNATION = "designation"
    MACHINE_CLASS = "machine_class", "Machine class"
    KIND = "kind"
    SITE = "site"


class Calibration(models.Model):
    """A planner's decision to project a group's dates from its field life. Withdrawing it keeps the row."""

    group = models.CharField(max_length=15, choices=Group)
    value = models.CharField(max_length=30, help_text="The bearing's or site's id, or the kind's or class's name.")
    label = models.CharField(max_length=200)
    factor = models.FloatField(help_text="The fitted B10, as a fraction of the adjusted life at 90 % reliability.")
    shape = models.FloatField(help_text="The fitted Weibull slope.")
    factor_low = models.FloatField(null=True, blank=True, help_text="The fit's 95 % bounds on the factor.")
    factor_high = models.FloatField(null=True, blank=True)
    failures = models.PositiveIntegerField(null=True, blank=True, help_text="How many failures the fit rested on.")
    adopted_at = models.DateTimeField()
    adopted_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    withdrawn_at = models.DateTimeField(null=True, blank=True)
    withdrawn_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["group", "value"], condition=models.Q(withdrawn_at=None), name="one_factor_for_a_group"
            ),
            models.CheckConstraint(condition=models.Q(factor__gt=0, shape__gt=0), name="calibration_is_positive"),
        ]

    def __str__(self) -> str:
        return f"{self.label}: {self.factor:.2g} of rated life"
