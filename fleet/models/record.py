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

    _as_read: tuple[Any, Any] = ((), ())  # Names and values, for as long as they are known to be the starting point.

    class Meta:
        abstract = True

    def save(self, *args: Any, **options: Any) -> None:
        self._as_read = Record._as_read
        super().save(*args, **options)

    @classmethod
    def from_db(cls, db: Any, field_names: Any, values: Any, **options: Any) -> Self:
        row = super().from_db(db, field_names, values, **options)
        row._as_read = field_names, values
        return row

    def refresh_from_db(self, *args: Any, **options: Any) -> None:
        self._as_read = Record._as_read
        super().refresh_from_db(*args, **options)

    def catch_up(self, stored: Self | None) -> bool:
        """Take the stored values for the fields that are as they were read, so that saving undoes nobody's edit."""
        as_read, self._as_read = zip(*self._as_read, strict=True), Record._as_read
        behind = [name for name, value in as_read if stored and getattr(self, name) == value != getattr(stored, name)]
        for name in behind:
            setattr(self, name, getattr(stored, name))
        return bool(behind)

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
