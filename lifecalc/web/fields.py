"""Serializer parts whose errors say what is wrong and what would do."""

import math
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from rest_framework import serializers
from rest_framework.exceptions import ErrorDetail

from lifecalc.figures import exact

UNITS = ["kN", "N", "lbf"]


class Figure(serializers.FloatField):
    """A finite number between two limits. Unless it is `required`, null counts as left out."""

    default_error_messages = {"required": "Enter a value.", "null": "Enter a value."}

    def __init__(self, label: str, low: float, high: float, help_text: str = "", required: bool = False) -> None:
        super().__init__(label=label, help_text=help_text or None, required=required, allow_null=not required)
        # Set after the base class has made its validators: the schema shows them, and the messages are ours.
        self.min_value, self.max_value = self.low, self.high = low, high

    def to_internal_value(self, data: Any) -> float:
        try:
            value = math.nan if isinstance(data, bool) else float(data)
        except (TypeError, ValueError, OverflowError):
            value = math.nan
        if not math.isfinite(value):
            raise serializers.ValidationError("Enter a number, such as 1500 or 2.5, with no comma or unit.", "invalid")
        if value <= 0 < self.low:
            raise serializers.ValidationError("This must be above zero.", "min_value")
        if value < 0 == self.low:
            raise serializers.ValidationError("This cannot be negative.", "min_value")
        if not self.low <= value <= self.high:
            raise serializers.ValidationError(f"Enter a value from {exact(self.low)} to {exact(self.high)}.", "range")
        return value


class Force(Figure):
    """A force in the request's `unit`."""

    def __init__(self, label: str, help_text: str = "", zero: bool = False) -> None:
        super().__init__(label, 0 if zero else 1e-6, 1e9, help_text)


class Choice(serializers.ChoiceField):
    def __init__(self, label: str, choices: Mapping[Any, str], **options: Any) -> None:
        if "default" not in options and not options.get("required"):
            options = {"required": False, "allow_null": True, **options}
        super().__init__([(str(value), text) for value, text in choices.items()], label=label, **options)
        allowed = ", ".join(map(str, choices))
        self.error_messages = {
            **self.error_messages,
            "invalid_choice": f"“{{input}}” is not one of: {allowed}.",
            "required": f"Choose one of: {allowed}.",
        }


class Body(serializers.Serializer[Any]):
    """Refuses a name that it does not take: a mistyped load would otherwise count as no load."""

    def to_internal_value(self, data: Any) -> dict[str, Any]:
        names = list(data)[:200] if isinstance(data, Mapping) else []
        errors: dict[Any, Any] = {name: [why] for name in names if (why := self._refusal(name))}
        try:
            values = super().to_internal_value(data)
        except serializers.ValidationError as error:
            assert isinstance(error.detail, dict)
            errors |= error.detail
        if errors:
            raise serializers.ValidationError(errors)
        return values

    def _refusal(self, name: str) -> ErrorDetail | None:
        if name in self.fields:
            # With its id allowed, a row that was read can be sent back as it is.
            fixed = self.fields[name].read_only and name != "id"
            return ErrorDetail("The service sets this. Leave it out.", "read_only") if fixed else None
        known = [each for each, field in self.fields.items() if not field.read_only]
        meant = self._meant(name[:50].lower(), {each.lower(): each for each in known})
        remedy = f"Did you mean {meant}?" if meant else f"Use: {', '.join(known)}."
        return ErrorDetail(f"There is no such field. {remedy}", "unknown")

    def _meant(self, folded: str, known: dict[str, str]) -> str | None:
        return next((known[close] for close in get_close_matches(folded, known, n=1)), None)


class StrictSerializer(Body):
    """Null counts as left out. A table's column, such as `axial_kN`, is pointed to the name that it has here."""

    def to_internal_value(self, data: Any) -> dict[str, Any]:
        return {name: value for name, value in super().to_internal_value(data).items() if value is not None}

    def _meant(self, folded: str, known: dict[str, str]) -> str | None:
        return super()._meant(folded.removesuffix("_kn"), known | {"p": "equivalent"})


def error_lines(errors: Any, path: str = "") -> list[str]:
    """A serializer's errors, one a line.

    >>> error_lines({"steps": [{}, {"rpm": ["Enter a value."]}]})
    ['steps[1].rpm: Enter a value.']
    """
    if isinstance(errors, str):
        return [f"{path}: {errors}" if path else str(errors)]
    lines = []
    for key, inner in errors.items() if isinstance(errors, Mapping) else enumerate(errors):
        if isinstance(inner, str) or key == "non_field_errors":
            lines += error_lines(inner, path)
        else:
            lines += error_lines(inner, f"{path}[{key}]" if isinstance(key, int) else f"{path}.{key}".lstrip("."))
    return lines
