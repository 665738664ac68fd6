"""What the admins of all fleet models have in common."""

from typing import Any, ClassVar

from django.contrib import admin
from django.contrib.admin.options import BaseModelAdmin
from django.core.exceptions import PermissionDenied
from django.db import models
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.template.response import TemplateResponse

from fleet.admin.confirming import ConfirmsOperations
from fleet.admin.forms import InlineRows, SiteClockForm, zone_of
from fleet.admin.history import versions_of
from fleet.admin.lists import CappedPaginator, MachineFilter
from fleet.admin.saving import SavesThroughServices
from fleet.forms import DateInput, SiteTimeField, SiteTimeWidget
from fleet.listing import search_machines
from fleet.models import Equipment, Record
from fleet.models.fields import key_of
from fleet.models.limits import Limits
from lifecalc.figures import NOTHING


def folded(title: str, *lines: Any, description: str = "") -> Any:
    return title, {"classes": ["collapse"], "fields": lines, "description": description}


def limits(inherited_from: str) -> Any:
    return folded("Limits", Limits._fields, description=f"A limit that is left blank is {inherited_from}.")


class FleetFields(BaseModelAdmin):
    form: Any = SiteClockForm
    view_on_site: Any = False
    formfield_overrides = {
        models.DateTimeField: {"form_class": SiteTimeField, "widget": SiteTimeWidget},
        models.DateField: {"widget": DateInput},
    }

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **options: Any) -> Any:
        field: Any = super().formfield_for_dbfield(db_field, request, **options)
        if field and db_field.is_relation:
            field.widget.can_delete_related = field.widget.can_view_related = False
        return field


class FleetInline(FleetFields, admin.StackedInline):
    formset = InlineRows
    extra = 0
    note = ""  # Under the heading.
    starting_rows: list[dict[str, Any]] = []  # What the blank rows of a new parent begin with.


class FleetAdmin(FleetFields, SavesThroughServices, ConfirmsOperations):
    empty_value_display = NOTHING
    list_per_page = 50
    list_max_show_all = 0
    show_facets = admin.ShowFacets.NEVER
    show_full_result_count = False
    search_fields = ["key"]
    purpose = ""  # One line on the admin's first page and above the list.

    def notice(self, row: Any) -> str:
        """What to know before saving. `row` is None on the form for a new one."""
        return ""

    def search(self, rows: QuerySet[Any], text: str) -> QuerySet[Any]:
        return rows.filter(*(Q(key__contains=key_of(word)) for word in text.split()[:8]))

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> tuple[Any, bool]:
        text = search_term.replace("\x00", "").strip()
        return self.search(queryset, text) if text else queryset, False

    def get_formset_kwargs(self, request: HttpRequest, obj: Any, inline: Any, prefix: str) -> dict[str, Any]:
        options = super().get_formset_kwargs(request, obj, inline, prefix)
        return options if obj.pk else {**options, "initial": inline.starting_rows}

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **options: Any) -> Any:
        # Read again, since a refused form has left its values in the row that it was given.
        row = context["original"] and self.get_object(request, context["object_id"])
        context.update(notice=self.notice(row), buttons=self.buttons(request, row) if row else [])
        if row:
            context.update(title=str(row), subtitle=None)
        return super().render_change_form(request, context, *args, **options)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        title = str(self.opts.verbose_name_plural)
        return super().changelist_view(request, {"title": title[0].upper() + title[1:], "subtitle": self.purpose})

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        """There is no way to revert: an old value is typed in again, and so meets the rules."""
        row = self.get_object(request, object_id)
        if not self.has_view_permission(request, row):
            raise PermissionDenied
        if not isinstance(row, Record):
            raise Http404
        asked = request.GET.get("page", "")
        page = max(int(asked), 1) if asked.isdecimal() and len(asked) < 6 else 1
        parts = [inline.model for inline in self.inlines if issubclass(inline.model, Record)]
        versions, more = versions_of(row, parts, zone_of(row), page)
        context = {
            **self.admin_site.each_context(request),
            "title": f"History of {row}",
            "subtitle": f"The latest change first. Times are in {zone_of(row)}.",
            "opts": self.opts,
            "row": row,
            "versions": versions,
            "page": page,
            "more": more,
        }
        return TemplateResponse(request, "admin/fleet/history.html", context)


class MachineRowAdmin(FleetAdmin):
    """For rows that belong to a machine, of which there may be millions: they are only ever sorted by an index."""

    autocomplete_fields = ["equipment"]
    list_filter: ClassVar[Any] = [MachineFilter]
    list_select_related = ()  # With joins, the databases sort the whole table before they take a page of it.
    paginator = CappedPaginator
    search_fields = ["equipment__key"]
    search_help_text = "by the machine's tag or name"
    sortable_by = ()
    order_in_machine = ["-id"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).prefetch_related("equipment__site")

    def get_ordering(self, request: HttpRequest) -> list[Any]:
        narrowed = request.GET.get("q", "").strip() or MachineFilter.parameter_name in request.GET
        return ["-equipment_id", *self.order_in_machine] if narrowed else ["-id"]

    def search(self, rows: QuerySet[Any], text: str) -> QuerySet[Any]:
        return rows.filter(equipment__in=search_machines(Equipment.objects.all(), text))
