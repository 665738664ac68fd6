"""Form parts that the pages of every floor share."""

from datetime import date, datetime, time, tzinfo
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpRequest, QueryDict
from django.utils.http import url_has_allowed_host_and_scheme


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


class TimeInput(forms.TimeInput):
    input_type = "time"

    def format_value(self, value: Any) -> str | None:
        if isinstance(value, time):
            return value.isoformat("seconds" if value.second else "minutes")
        return super().format_value(value)


class SiteTimeWidget(forms.MultiWidget):
    template_name = "forms/site_time.html"

    def __init__(self) -> None:
        super().__init__(
            {"date": DateInput({"aria-label": "Date"}), "time": TimeInput({"aria-label": "Time, if known"})}
        )

    def decompress(self, value: date | datetime | None) -> list[Any]:
        return [value.date(), value.time()] if isinstance(value, datetime) else [value, None]


class SiteTimeField(forms.MultiValueField):
    """A date with an optional time, on the site's clock.

    It takes and gives a date or a naive datetime: see `on_site_clock` and `fleet.clock.instant`.
    """

    widget = SiteTimeWidget

    def __init__(self, *, required: bool = True, **options: Any) -> None:
        parts = [forms.DateField(required=required), forms.TimeField(required=False)]
        super().__init__(parts, require_all_fields=False, required=required, **options)

    def compress(self, data_list: list[Any]) -> date | datetime | None:
        if not data_list:
            return None
        day, clock = data_list
        if day is None:
            raise ValidationError("Enter the date too.", code="incomplete")
        return day if clock is None else datetime.combine(day, clock)


def on_site_clock(moment: datetime, zone: tzinfo, *, date_only: bool | None = None) -> date | datetime:
    """A stored time as a `SiteTimeField` shows it. Unless told, the start of a day is shown as the date alone."""
    local = moment.astimezone(zone).replace(tzinfo=None, microsecond=0)
    return local.date() if local.time() == time.min and date_only is not False else local


def show_refusal(form: forms.BaseForm, error: ValidationError, renamed: dict[str, str] | None = None) -> None:
    """Put a service's refusal at the form's fields, or above them where the form has no such field."""
    for name, errors in error.update_error_dict({}).items():
        field = (renamed or {}).get(name, name)
        form.add_error(field if field in form.fields else None, ValidationError(errors))


def author_of(request: HttpRequest) -> User:
    """Who is writing. Never None, which the services take for a command run on the server."""
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def way_back(request: HttpRequest, otherwise: str) -> str:
    """The page of this service that `?next=` names."""
    asked = request.GET.get("next", "")
    return asked if asked.startswith("/") and url_has_allowed_host_and_scheme(asked, None) else otherwise
