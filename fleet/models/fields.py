"""Field types that the fleet's models share."""

import math
import unicodedata
from enum import StrEnum
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models


def tidy(text: str) -> str:
    """A name without stray spaces."""
    return " ".join(unicodedata.normalize("NFC", text).split())


def key_of(text: str) -> str:
    """What a name is matched by: `p-101 ` and `P-101` are one machine."""
    return tidy(text).casefold()


def choices_of(members: type[StrEnum]) -> list[tuple[str, str]]:
    return [(member.value, member.value.replace("_", " ").capitalize()) for member in members]


class KeyField(models.TextField[str, str]):
    """The `key_of` another field. It is stored because SQLite folds the case of ASCII letters only."""

    def __init__(self, source: str, **options: Any) -> None:
        self.source = source
        super().__init__(**{**options, "editable": False, "blank": True})

    def deconstruct(self) -> tuple[str, str, list[Any], dict[str, Any]]:
        name, path, _, options = super().deconstruct()
        del options["editable"], options["blank"]
        return name, path, [self.source], options

    def pre_save(self, model_instance: models.Model, add: bool) -> str:
        key = key_of(getattr(model_instance, self.source))
        setattr(model_instance, self.attname, key)
        return key


def finite(value: float) -> None:
    if not math.isfinite(value):
        raise ValidationError("Enter a number.", code="invalid")


def between(low: float, high: float) -> list[Any]:
    """Validators for a figure. NaN passes every comparison, so it is refused by name."""
    return [finite, MinValueValidator(low), MaxValueValidator(high)]


def optional_figure(label: str, low: float, high: float, help_text: str) -> models.FloatField[Any, float | None]:
    return models.FloatField(label, null=True, blank=True, validators=between(low, high), help_text=help_text)
