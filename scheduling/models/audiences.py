"""Who is told of alerts: people by mail, and chat rooms or other systems through Apprise."""

from typing import ClassVar, Self

from django.conf import settings
from django.core.validators import MaxValueValidator
from django.db import models

from fleet.models import Record, Site
from fleet.models.fields import KeyField
from fleet.models.sites import WEEKDAYS
from scheduling.models.alerts import Level

DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


class Digest(models.TextChoices):
    NEVER = "never"
    DAILY = "daily"
    WEEKLY = "weekly"


class Audience(models.Model):
    """What someone wants to hear of, and when."""

    site = models.ForeignKey(
        Site, models.CASCADE, null=True, blank=True, related_name="+", help_text="Blank for every site."
    )
    level = models.CharField(
        max_length=10,
        choices=[(level.name.lower(), level.label) for level in Level],
        default="warning",
        help_text="The lowest status that is sent.",
    )
    digest = models.CharField(
        max_length=10, choices=Digest, default=Digest.NEVER.value, help_text="A list of what is overdue, due and stale."
    )
    digest_hour = models.PositiveIntegerField(
        default=7, validators=[MaxValueValidator(23)], help_text="The hour on the site's clock, from 0 to 23."
    )
    digest_day = models.CharField(
        max_length=3,
        choices=list(zip(WEEKDAYS, DAY_NAMES, strict=True)),
        default="mon",
        help_text="For a weekly digest.",
    )
    changed_at = models.DateTimeField(auto_now=True)

    objects: ClassVar[models.Manager[Self]] = models.Manager()  # Without one, django-stubs never finishes.

    class Meta:
        abstract = True

    @property
    def lowest(self) -> Level:
        return Level[self.level.upper()]


class Subscription(Record, Audience):
    """Written through `fleet.services`, like the fleet's records."""

    natural_attributes = ("key", "site_id")
    natural_fields = ("site", "address")

    address = models.EmailField(help_text="An e-mail address.")
    key = KeyField("address")
    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, editable=False, related_name="+"
    )

    class Meta:
        ordering = ["key", "id"]
        constraints = [
            models.UniqueConstraint(fields=["key", "site"], name="subscribed_to_a_site_once"),
            models.UniqueConstraint(fields=["key"], condition=models.Q(site=None), name="subscribed_to_all_once"),
        ]

    def __str__(self) -> str:
        return f"{self.address}, {self.site or 'every site'}"


class Channel(Audience):
    """It keeps no history, because each old row would hold an old secret."""

    name = models.CharField(max_length=100, unique=True, help_text="Such as “Maintenance chat”.")
    url = models.TextField("Apprise URL", help_text="The whole of it is a secret, and is never shown again.")
    enabled = models.BooleanField(default=True)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name
