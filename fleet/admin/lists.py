"""Parts of lists that stay quick with a million rows."""

from typing import Any

from django.contrib import admin
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.functional import cached_property

from fleet.clock import spell
from fleet.models import Equipment


class CappedPaginator(Paginator):
    """Counts no further than anyone pages."""

    CAP = 10_000

    @cached_property
    def count(self) -> int:
        return self.object_list.order_by().values("pk")[: self.CAP].count()  # type: ignore[attr-defined]


def time_column(name: str, label: str) -> Any:
    """A time of a machine's row, on its site's clock."""

    @admin.display(description=label)
    def column(row: Any) -> str | None:
        time = getattr(row, name)
        return spell(time, row.equipment.zone) if time else None

    column.__name__ = f"{name}_at_site"
    return column


class MachineFilter(admin.SimpleListFilter):
    """Shows the machine that a link has chosen, and never lists them all."""

    title = "machine"
    parameter_name = "equipment"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        if self.value() is None:
            return []
        machine = Equipment.objects.filter(pk=self._pk()).first()
        return [(str(self.value()), machine.tag if machine else "Not found")]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset if self.value() is None else queryset.filter(equipment=self._pk())

    def _pk(self) -> int:
        text = self.value() or ""
        return int(text) if text.isdecimal() and len(text) < 19 else 0


class EndedFilter(admin.SimpleListFilter):
    """Whether the time in the field `parameter_name` has been set."""

    title = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [("no", "In service"), ("yes", str(self.parameter_name).capitalize())]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if self.value() is None:
            return queryset
        return queryset.filter(**{f"{self.parameter_name}__isnull": self.value() == "no"})


class RetiredFilter(EndedFilter):
    parameter_name = "retired"


class RemovedFilter(EndedFilter):
    parameter_name = "removed"
