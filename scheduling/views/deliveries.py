"""Each delivery, with its outcome."""

import django_filters as filters
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.utils import timezone
from django.views.decorators.http import require_POST

from fleet.listing import WIDE, Table, csv_download, wants_csv
from fleet.waking import wake
from scheduling.models import Delivery, Outcome, Topic
from scheduling.notices.health import mail_trouble
from scheduling.notices.leasing import try_again
from scheduling.views.alert_list import cell, search_installations

COLUMNS = ["queued", "to", "kind", "about", "outcome", "attempts", "finished", "detail"]


class DeliveryFilter(filters.FilterSet):
    q = filters.CharFilter(label="Recipient or machine", method="search")
    outcome = filters.ChoiceFilter(label="Outcome", choices=Outcome.choices, empty_label="Any")
    topic = filters.ChoiceFilter(label="Kind", choices=Topic.choices, empty_label="Any")

    def search(self, rows: QuerySet[Delivery], _: str, text: str) -> QuerySet[Delivery]:
        return rows.filter(Q(name__icontains=text) | Q(alert__installation__in=search_installations(text)))


class DeliveryTable(Table):
    about = cell("about", "About", order_by=("topic", "pk"), attrs=WIDE)
    to = cell("to", "To", order_by=("name", "pk"), attrs=WIDE)
    queued = cell("queued", "Queued", order_by=("created_at", "pk"), attrs=WIDE)
    outcome = cell("outcome", "Outcome", order_by=("outcome", "pk"), attrs=WIDE)


def deliveries(request: HttpRequest) -> HttpResponseBase:
    rows = Delivery.objects.prefetch_related("alert__installation__equipment__site", "site").order_by("-pk")
    found = DeliveryFilter(request.GET, rows)
    table = DeliveryTable(found.qs).paged(request)
    if wants_csv(request):
        return csv_download("deliveries", COLUMNS, map(_csv_cells, table.data.data.iterator(chunk_size=500)))
    context = {
        "filter": found,
        "table": table,
        "failing": Delivery.objects.failing().exists(),
        "trouble": mail_trouble(timezone.now()),
    }
    return render(request, "scheduling/notices/deliveries.html", context)


@require_POST
@permission_required("scheduling.change_delivery", raise_exception=True)
def retry(request: HttpRequest) -> HttpResponse:
    count = try_again()
    wake("scheduling.tasks.deliver")
    messages.success(request, f"{count:,} deliver{pluralize(count, 'y,ies')} will be tried again in a moment.")
    return redirect("deliveries")


def _csv_cells(row: Delivery) -> list[object]:
    about = f"{row.alert or row.site or ''}"
    queued, finished = (
        time and time.astimezone(row.zone).replace(microsecond=0) for time in (row.created_at, row.finished_at)
    )
    return [queued, row.name, row.topic, about, row.outcome, row.attempts, finished, row.detail]
