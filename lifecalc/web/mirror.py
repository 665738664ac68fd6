"""Draws a serializer's fields as a page's form. The serializer alone validates, so page and API cannot differ."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.html import format_html
from rest_framework import serializers

from lifecalc.units import KN_PER_UNIT
from lifecalc.web.fields import UNITS, Figure, Force


def unit_of(query: QueryDict) -> str:
    return next((unit for unit in UNITS if unit == query.get("unit")), UNITS[0])


class MirrorForm(forms.Form):
    def __init__(
        self, fields: Mapping[str, Any], query: QueryDict, prefix: str | None = None, blank: str = "Not given"
    ) -> None:
        super().__init__(query, prefix=prefix, use_required_attribute=False)
        unit = unit_of(query)
        self.fields.update({name: _form_field(field, unit, blank) for name, field in fields.items()})
        if "unit" in self.fields:
            sizes = " ".join(repr(KN_PER_UNIT[each]) for each in UNITS)
            self.fields["unit"].widget.attrs.update({"data-unit-sizes": sizes, "data-typed-in": unit})

    def typed(self, leaving_out: Iterable[str] = ()) -> dict[str, Any]:
        """What was filled in, as the serializer takes it."""
        values = {name: self[name].data for name in self.fields.keys() - set(leaving_out)}
        return {name: value for name, value in values.items() if value and str(value).strip()}

    def show(self, errors: Mapping[str, Any]) -> None:
        for name, messages in errors.items():
            if isinstance(messages, Mapping):
                messages = next(iter(messages.values()))
            self.add_error(name if name in self.fields else None, str(messages[0]))

    @property
    def faults(self) -> list[tuple[str, Any, str]]:
        """Each message, after its field's id and label."""
        faults = [(field.id_for_label, field.label, str(field.errors[0])) for field in self if field.errors]
        return faults + [("", "", str(message)) for message in self.non_field_errors()]


def _form_field(field: Any, unit: str, blank: str) -> forms.Field:
    label = field.label
    widget: forms.Widget | None = None
    if isinstance(field, serializers.BooleanField):
        return forms.BooleanField(label=label, required=False)
    if isinstance(field, serializers.ChoiceField):
        none = [("", blank)] if field.allow_null else []
        widget = forms.Select(choices=[*none, *field.choices.items()])
    elif isinstance(field, Figure):
        # Not type=number: a browser sends that as blank if it holds a typing slip, and the slip would go unseen.
        # A phone's decimal keypad has no minus sign.
        attrs = {"inputmode": "decimal" if field.low >= 0 else "text", "placeholder": " "}
        widget = forms.TextInput(attrs | ({"data-force": ""} if isinstance(field, Force) else {}))
        if isinstance(field, Force):
            label = format_html("{} (<span data-unit>{}</span>)", label, unit)
    return forms.CharField(label=label, help_text=field.help_text or "", required=False, widget=widget)
