from django.conf import settings
from django.db import models

from fleet.models import Site


class CalendarFeed(models.Model):
    """A secret address that serves the plan as iCalendar. Only the secret's hash is kept; revoking deletes the row."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    site = models.ForeignKey(Site, models.CASCADE, null=True, blank=True, related_name="+")
    secret_hash = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Bearing plan: {self.site}" if self.site else "Bearing plan"
