from typing import Any, ClassVar, Self

from django.db import models
from simple_history.models import HistoricalRecords

from fleet.models.fields import KeyField, tidy


class Record(models.Model):
    """A fact that people edit. Write it through `fleet.services`; each change keeps its author and the old values."""

    # The attributes that identify a row. The last of `natural_fields` carries the error when a row is entered twice.
    natural_attributes: ClassVar[tuple[str, ...]] = ("key",)
    natural_fields: ClassVar[tuple[str, ...]] = ("name",)

    history = HistoricalRecords(inherit=True, excluded_fields=["key", "position_key", "step_key"])

    objects: ClassVar[models.Manager[Self]] = models.Manager()  # Without one, django-stubs never finishes.

    class Meta:
        abstract = True

    def normalise(self) -> None:
        """Tidy the names, derive their keys, and cut times to whole seconds."""
        for field in self._meta.concrete_fields:
            if isinstance(field, KeyField):
                setattr(self, field.source, tidy(getattr(self, field.source) or ""))
                field.pre_save(self, add=False)
            elif isinstance(field, models.DateTimeField) and (time := getattr(self, field.attname)):
                setattr(self, field.attname, time.replace(microsecond=0))

    @property
    def identity(self) -> tuple[Any, ...]:
        return tuple(getattr(self, name) for name in self.natural_attributes)
