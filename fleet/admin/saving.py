"""Saving a form and its inline rows through the services, with each refusal shown at its field."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.helpers import AdminErrorList
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.http import HttpRequest, HttpResponse

from fleet import services
from fleet.forms import author_of


@dataclass(frozen=True, slots=True)
class FormFault:
    prefix: str | None  # Of the inline row. None for the main form.
    fault: services.Fault


class Refused(Exception):
    def __init__(self, faults: list[FormFault]) -> None:
        self.faults = faults


@contextmanager
def blaming(rows: Sequence[forms.BaseForm]) -> Iterator[None]:
    """Tie a service's faults to the forms that its rows came from."""
    try:
        yield
    except services.Rejected as error:
        raise Refused([FormFault(_prefix(fault, rows), fault) for fault in error.faults]) from error


def _prefix(fault: services.Fault, rows: Sequence[forms.BaseForm]) -> str | None:
    return rows[fault.index].prefix if rows and fault.field != NON_FIELD_ERRORS else None


class SavesThroughServices(admin.ModelAdmin):
    """Django's admin expects that a valid form will save. A service can still refuse it.

    The transaction is then rolled back, and the request is answered afresh with a form that counts as invalid.
    The first attempt's forms would not do: their rows hold the keys of writes that were undone.
    """

    def changeform_view(self, request: HttpRequest, *args: Any, **options: Any) -> HttpResponse:
        try:
            return super().changeform_view(request, *args, **options)
        except Refused as refused:
            request.refused = refused.faults  # type: ignore[attr-defined]
            return super().changeform_view(request, *args, **options)

    def get_form(self, request: HttpRequest, *args: Any, **options: Any) -> Any:
        form = super().get_form(request, *args, **options)
        return type(form.__name__, (_Invalid, form), {}) if hasattr(request, "refused") else form

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **options: Any) -> Any:
        main, formsets = context["adminform"].form, [each.formset for each in context["inline_admin_formsets"]]
        rows = {row.prefix: row for formset in formsets for row in formset}
        for each in getattr(request, "refused", ()):
            _show(rows.get(each.prefix, main), each.fault)
        context["errors"] = AdminErrorList(main, formsets)
        return super().render_change_form(request, context, *args, **options)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        with blaming([form]):
            services.save(obj, author=author_of(request))

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        faults = []
        for formset in formsets:
            try:
                self.save_formset(request, form, formset, change)
            except Refused as refused:
                faults += refused.faults
        if faults:
            raise Refused(faults)

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        rows = formset.save(commit=False)
        with blaming(formset.saved_forms):
            services.save_all(rows, remove=formset.deleted_objects, author=author_of(request))


class _Invalid(forms.BaseForm):
    def is_valid(self) -> bool:
        super().is_valid()
        return False


def _show(form: forms.BaseForm, fault: services.Fault) -> None:
    visible = fault.field in form.fields and not form[fault.field].is_hidden
    form.add_error(fault.field if visible else None, ValidationError(fault.message, code=fault.code))
