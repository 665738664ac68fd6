"""Lists that can be searched, sorted and exported. Every floor's pages build on these."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import django_tables2 as tables
from django.db.models import Q, QuerySet
from django.http import HttpRequest, StreamingHttpResponse
from django.utils.http import content_disposition_header
from django_tables2.data import TableQuerysetData

from fleet.models import Equipment
from fleet.models.fields import key_of
from fleet.templatetags.times import day
from lifecalc.figures import NOTHING
from lifecalc.tables.writing import csv_lines

PAGE_SIZE = 25
NUMBER = {"cell": {"class": "num"}}
WIDE = {"td": {"class": "wide unlabelled"}}  # On a phone: across the card, with no label.
DESK_ONLY = {"td": {"class": "desk-only"}}


class Table(tables.Table):
    anchor = ""  # The id to come back to after sorting or paging.
    exportable = True  # Shows the link that `wants_csv` answers.
    stacks = True  # On a phone, rows become cards. A table of a few short columns reads better as it is.
    page_size = PAGE_SIZE
    order_by: Any

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **{"default": NOTHING, **options})

    def paged(self, request: HttpRequest) -> "Table":
        """Sorted and paged as the address asks."""
        self.order_by = request.GET.get(self.prefixed_order_by_field) or self.order_by or ()
        page = request.GET.get(self.prefixed_page_field, "1")
        self.paginate(per_page=self.page_size)
        self.page = self.paginator.get_page(page)
        rows, shown = self.data.data, self.page.object_list
        if isinstance(rows, QuerySet) and rows.query.select_related:
            # The page is chosen first: joined, the related rows would be carried through the sort of the whole fleet.
            shown.data = rows.filter(pk__in=list(shown.data.values_list("pk", flat=True)))
        return self


class Counted(TableQuerysetData):
    """A table's rows whose number is known, which spares a second search of the fleet."""

    def __init__(self, rows: QuerySet[Any], count: int) -> None:
        super().__init__(rows)
        self.known_count = count

    def __len__(self) -> int:
        return self.known_count


class FigureColumn(tables.Column):
    """A number, shown by one of `lifecalc.figures`."""

    def __init__(self, shown: Any, *args: Any, **options: Any) -> None:
        super().__init__(*args, **{"attrs": NUMBER, **options})
        self.shown = shown

    def render(self, value: Any) -> str:
        return str(self.shown(value))


class DayColumn(FigureColumn):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(day, *args, **{"attrs": {}, **options})


def cells_in(folder: str) -> Callable[..., tables.TemplateColumn]:
    """Makes columns that are drawn by the templates in a folder: `cell("status", "Status")`."""

    def cell(name: str, header: str, **options: Any) -> tables.TemplateColumn:
        return tables.TemplateColumn(template_name=f"{folder}/{name}.html", verbose_name=header, **options)

    return cell


def search_machines(machines: QuerySet[Equipment], text: str) -> QuerySet[Equipment]:
    """Those with each of the words in their tag or name."""
    for word in text.split()[:8]:
        # SQLite ignores the case of ASCII letters only, so a name is also tried as it is usually written.
        spellings = {word} if word.isascii() else {word.lower(), word.capitalize()}
        machines = machines.filter(
            Q(key__contains=key_of(word)) | Q(*(("name__icontains", each) for each in spellings), _connector=Q.OR)
        )
    return machines


def wants_csv(request: HttpRequest) -> bool:
    return request.GET.get("export") == "csv"


def csv_download(name: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> StreamingHttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, f"{name}.csv") or ""}
    return StreamingHttpResponse(csv_lines(header, rows), content_type="text/csv; charset=utf-8", headers=headers)
