"""What every form of the admin shares: times on the site's clock, and the rules left to the services."""

from datetime import UTC, date, datetime, tzinfo
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.forms.models import construct_instance

from fleet.clock import instant
from fleet.forms import SiteTimeField, on_site_clock, show_refusal
from fleet.models import Equipment, Site


def zone_of(row: object) -> tzinfo:
    """The zone of the site that a row belongs to. UTC for one that belongs to none, or not yet."""
    for link in ("equipment", "site"):
        if isinstance(owner := getattr(row, link, None), Equipment | Site):
            row = owner
    return row.zone if isinstance(row, Site) else UTC


class SiteClockForm(forms.ModelForm):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.stored_times: dict[str, datetime] = {}
        self.typed_times: dict[str, date | datetime | None] = {}
        for name in self._time_fields():
            clock = f"the site's clock ({zone_of(self.instance)})" if self.instance.pk else "the site's clock"
            self.fields[name].help_text = f"{self.fields[name].help_text} On {clock}; the time is optional.".strip()
            if isinstance(stored := self.initial.get(name), datetime):
                self.stored_times[name] = stored
                date_only = getattr(self.instance, "date_only", None)
                self.initial[name] = on_site_clock(stored, zone_of(self.instance), date_only=date_only)

    @property
    def zone(self) -> tzinfo:
        """Of the site or the machine that the form names."""
        return zone_of(self.cleaned_data.get("site") or self.cleaned_data.get("equipment") or self.instance)

    def clean(self) -> dict[str, Any]:
        for name in self._time_fields():
            typed = self.typed_times[name] = self.cleaned_data.get(name)
            if typed is not None:
                # A time that was left alone stays as it is: in an hour that the clocks repeat, or at another site.
                untouched = name in self.stored_times and typed == self.initial[name]
                self.cleaned_data[name] = self.stored_times[name] if untouched else instant(typed, self.zone)
        return self.cleaned_data

    def _post_clean(self) -> None:
        """Check the row by itself. Django would also check it against rows that this very form is changing."""
        construct_instance(self, self.instance)
        fields = self.instance._meta.concrete_fields
        unchecked = {field.name for field in fields if field.is_relation or field.name not in self.cleaned_data}
        try:
            self.instance.full_clean(unchecked, validate_unique=False, validate_constraints=False)
        except ValidationError as error:
            show_refusal(self, error)

    def _time_fields(self) -> list[str]:
        return [name for name, field in self.fields.items() if isinstance(field, SiteTimeField)]


class InlineRows(forms.BaseInlineFormSet):
    def clean(self) -> None:
        if any(form.instance.pk is None for form in self.initial_forms):
            raise ValidationError("One of these was removed after you opened the page. Open it again, then retry.")
