"""Thresholds: set for a site, and overridden for a machine or an installation."""

from typing import ClassVar, NamedTuple, Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from fleet.models.fields import optional_figure


class Limits(NamedTuple):
    reliability_percent: float = 90.0
    warn_percent: float = 80.0
    replace_percent: float = 100.0
    lead_days: int = 30
    stale_days: int = 45

    def overridden(self, values: tuple[float | None, ...]) -> "Limits":
        """These limits, with each value that is given in place of its own."""
        if values.count(None) == len(values):
            return self
        return Limits._make(own if value is None else value for own, value in zip(self, values, strict=True))


DEFAULT_LIMITS = Limits()


class HasLimits(models.Model):
    reliability_percent = optional_figure(
        "reliability (%)", 90, 99.95, "The share of such bearings that should reach the calculated life. Usually 90."
    )
    warn_percent = optional_figure("warn at (% life used)", 0.1, 1000, "Usually 80.")
    replace_percent = optional_figure("replace at (% life used)", 0.1, 1000, "Usually 100.")
    lead_days = models.PositiveIntegerField(
        "lead time (days)",
        null=True,
        blank=True,
        validators=[MaxValueValidator(3650)],
        help_text="A bearing is due this long before its date. Usually 30.",
    )
    stale_days = models.PositiveIntegerField(
        "meter is stale after (days)",
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(3650)],
        help_text="Usually 45.",
    )

    objects: ClassVar[models.Manager[Self]] = models.Manager()  # Without one, django-stubs never finishes.

    class Meta:
        abstract = True

    def clean(self) -> None:
        super().clean()
        if self.warn_percent and self.replace_percent and self.warn_percent > self.replace_percent:
            raise ValidationError(
                {"warn_percent": f"The warning must not come after the replacement at {self.replace_percent:g} %."}
            )

    @property
    def own_limits(self) -> tuple[float | None, ...]:
        return tuple(getattr(self, name) for name in Limits._fields)
