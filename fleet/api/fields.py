"""Serializer parts that every resource shares."""

import re
from collections.abc import Collection
from datetime import date, datetime
from operator import attrgetter
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from fleet.clock import EARLIEST, LATEST

ISO = re.compile(r"\d{4}-\d\d-\d\d(?P<clock>[T ]\d\d:\d\d(:\d\d([.,]\d{1,9})?)?(Z|[+-]\d\d(:?\d\d)?)?)?", re.ASCII)
MOST_ID = 2**63 - 1
TIME_SCHEMA = {"anyOf": [{"type": "string", "format": "date-time"}, {"type": "string", "pattern": r"^\d{4}-\d\d-\d\d"}]}


@extend_schema_field(TIME_SCHEMA)
class Time(serializers.Field[Any, Any, Any, Any]):
    """In: a date or a time as it is written, for `fleet.clock.instant`. Out: a time on the clock at `zone`, a path."""

    example = "2026-04-13, 2026-04-13T14:30 or 2026-04-13T14:30:00+02:00"

    def __init__(self, zone: str = "", **options: Any) -> None:
        self.zone = zone
        super().__init__(**options)

    def to_internal_value(self, data: Any) -> Any:
        if not (written := isinstance(data, str) and ISO.fullmatch(data.strip().upper())):
            raise serializers.ValidationError(f"Write it in ISO 8601, like {self.example}.")
        try:
            value = (datetime if written["clock"] else date).fromisoformat(written[0])
        except ValueError as error:
            raise serializers.ValidationError(f"“{data}” is not on the calendar: {error}.") from None
        if not EARLIEST.year <= value.year <= LATEST.year:
            message = f"Check the year: {value.year} is not between {EARLIEST.year} and {LATEST.year}."
            raise serializers.ValidationError(message)
        return value

    def get_attribute(self, instance: Any) -> Any:
        value = super().get_attribute(instance)
        return value.astimezone(attrgetter(self.zone)(instance)) if value and self.zone else value

    def to_representation(self, value: date) -> str:
        return value.isoformat(timespec="seconds") if isinstance(value, datetime) else value.isoformat()


@extend_schema_field({"anyOf": [*TIME_SCHEMA["anyOf"], {"type": "boolean"}]})
class TimeOrFlag(Time):
    def to_internal_value(self, data: Any) -> Any:
        return data if isinstance(data, bool) else super().to_internal_value(data)


@extend_schema_field({"type": "string", "format": "date"})
class Day(Time):
    example = "2026-04-13"

    def to_internal_value(self, data: Any) -> date:
        if isinstance(value := super().to_internal_value(data), datetime):
            raise serializers.ValidationError(f"Give a date alone, like {self.example}.")
        return value


class OneOf(serializers.ChoiceField):
    def __init__(self, values: Collection[str], **options: Any) -> None:
        super().__init__(list(values), **options)
        refusal = f"“{{input}}” is not one of: {', '.join(self.choices)}."
        self.error_messages = {**self.error_messages, "invalid_choice": refusal}


def text(most: int, help_text: str = "") -> serializers.CharField:
    """A text that may be left out."""
    return serializers.CharField(required=False, allow_blank=True, max_length=most, help_text=help_text or None)


def row_id(help_text: str) -> serializers.IntegerField:
    return serializers.IntegerField(required=False, min_value=1, max_value=MOST_ID, help_text=help_text)


def account(source: str) -> serializers.CharField:
    return serializers.CharField(source=f"{source}.username", read_only=True, allow_null=True)
