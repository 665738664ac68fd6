from datetime import UTC, datetime, timedelta, tzinfo

from django.db import models

from fleet.models import Site
from scheduling.models.alerts import Alert
from scheduling.models.audiences import Channel

# A worker that dies leaves its message for this long. A send is given up well before; see `scheduling.notices.courier`.
LEASE = timedelta(seconds=45)


class Topic(models.TextChoices):
    ALERT = "alert"
    REMINDER = "reminder"
    DIGEST = "digest"
    TEST = "test"


class Outcome(models.TextChoices):
    WAITING = "waiting"
    SENT = "sent"
    FAILED = "failed"
    DROPPED = "dropped", "Not needed"


def _leased(now: datetime) -> models.Q:
    # A lease that ends far ahead was taken under a wrong clock, and binds nobody.
    return models.Q(leased_until__gt=now, leased_until__lt=now + 10 * LEASE)


class DeliveryQuerySet(models.QuerySet["Delivery"]):
    def waiting(self) -> "DeliveryQuerySet":
        return self.filter(outcome=Outcome.WAITING)

    def leased(self, now: datetime) -> "DeliveryQuerySet":
        return self.filter(_leased(now))

    def free(self, now: datetime) -> "DeliveryQuerySet":
        return self.exclude(_leased(now))

    def failing(self) -> "DeliveryQuerySet":
        """Refused, or held back for a retry. A test is neither retried nor a sign of trouble."""
        failed = models.Q(outcome=Outcome.FAILED) | models.Q(outcome=Outcome.WAITING, retry_at__isnull=False)
        return self.filter(failed).exclude(topic=Topic.TEST)

    def drop(self, reason: str, now: datetime) -> int:
        return self.update(outcome=Outcome.DROPPED, detail=reason, finished_at=now, leased_until=None, retry_at=None)


class Delivery(models.Model):
    """One alert, or one site's digest or reminder for one period, owed to one recipient: both queue and log.

    A recipient's waiting rows of one topic leave as one message.
    """

    topic = models.CharField(max_length=10, choices=Topic, default=Topic.ALERT.value)
    alert = models.ForeignKey(Alert, models.CASCADE, null=True, blank=True, related_name="deliveries")
    site = models.ForeignKey(Site, models.CASCADE, null=True, blank=True, related_name="+", db_index=False)
    period = models.DateField(null=True, blank=True, help_text="The first day of a digest's or a reminder's period.")
    recipient = models.CharField(max_length=300, help_text="A subscription's key, or `channel:` and a channel's id.")
    name = models.CharField(max_length=300, help_text="The address, or the channel's name.")
    channel = models.ForeignKey(Channel, models.SET_NULL, null=True, blank=True, related_name="deliveries")
    outcome = models.CharField(max_length=10, choices=Outcome, default=Outcome.WAITING.value)
    detail = models.TextField(blank=True, help_text="The last error, or why it was not needed.")
    created_at = models.DateTimeField()
    attempts = models.PositiveIntegerField(default=0)
    attempted_at = models.DateTimeField(null=True, blank=True)
    retry_at = models.DateTimeField(null=True, blank=True)
    leased_until = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    objects = DeliveryQuerySet.as_manager()

    class Meta:
        verbose_name_plural = "deliveries"
        constraints = [
            # A dropped row told nobody, so an alert that reopens may be queued again.
            models.UniqueConstraint(
                fields=["alert", "recipient"], condition=~models.Q(outcome="dropped"), name="told_of_an_alert_once"
            ),
            models.UniqueConstraint(
                fields=["period", "recipient", "topic", "site"], condition=models.Q(alert=None), name="once_per_period"
            ),
        ]
        indexes = [models.Index(fields=["outcome", "recipient"], name="deliveries_by_outcome")]

    def __str__(self) -> str:
        return f"{self.get_topic_display()} to {self.name}"

    @property
    def zone(self) -> tzinfo:
        place = self.alert.installation.equipment if self.alert else self.site
        return place.zone if place else UTC
