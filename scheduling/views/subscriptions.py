import django_filters as filters
import django_tables2 as tables
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from fleet import services
from fleet.forms import author_of, show_refusal
from fleet.listing import WIDE, Table, csv_download, wants_csv
from scheduling.models import Subscription
from scheduling.notices.forms import SubscriptionForm
from scheduling.notices.health import mail_trouble
from scheduling.notices.outbox import send_test
from scheduling.notices.recipients import Recipient
from scheduling.notices.subscribing import managed_by, manages_all, subscribe
from scheduling.views.alert_list import cell

COLUMNS = ["address", "site", "level", "digest", "digest_hour", "digest_day"]


class SubscriptionFilter(filters.FilterSet):
    q = filters.CharFilter("address", "icontains", label="Address")


class AudienceTable(Table):
    site = tables.Column("Site", default="Every site", order_by=("site__key", "pk"))
    level = cell("wish", "Alerts", orderable=False)
    digest = cell("digest", "Digest", order_by=("digest", "pk"))


class SubscriptionTable(AudienceTable):
    address = tables.Column("Address", linkify=("subscription", [tables.A("pk")]), order_by=("key", "pk"), attrs=WIDE)
    test = cell("test", "Test", orderable=False, attrs=WIDE, extra_context={"route": "subscription-test"})

    class Meta:
        sequence = ("address", "...", "test")


def subscriptions(request: HttpRequest) -> HttpResponseBase:
    user = author_of(request)
    form = SubscriptionForm(request.POST if request.method == "POST" else None, initial={"address": user.email})
    if _saved(request, form):
        return redirect("subscriptions")
    found = SubscriptionFilter(request.GET, managed_by(user))
    table = SubscriptionTable(found.qs).paged(request)
    if wants_csv(request):
        rows = table.data.data.values_list("address", "site__name", *COLUMNS[2:])
        return csv_download("subscriptions", COLUMNS, rows)
    context = {
        "form": form,
        "filter": found,
        "table": table,
        "everyones": manages_all(user),
        "trouble": mail_trouble(timezone.now()),
    }
    return render(request, "scheduling/notices/subscriptions.html", context)


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    form = SubscriptionForm(request.POST if request.method == "POST" else None, instance=_managed(request, pk))
    title = form.instance.address
    if _saved(request, form):
        return redirect("subscriptions")
    context = {
        "form": form,
        "title": title,
        "back": "subscriptions",
        "delete": "subscription-delete",
        "remove": "Unsubscribe",
    }
    return render(request, "scheduling/notices/audience.html", context)


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    subscription = _managed(request, pk)
    services.delete(subscription, author=author_of(request))
    messages.success(request, f"Unsubscribed: {subscription}.")
    return redirect("subscriptions")


@require_POST
def test(request: HttpRequest, pk: int) -> HttpResponse:
    report_test(request, Recipient.by_mail([_managed(request, pk)]))
    return redirect("subscriptions")


def report_test(request: HttpRequest, recipient: Recipient) -> None:
    if failure := send_test(recipient, timezone.now()):
        messages.error(request, f"The test to {recipient.name} failed. {failure.reason}")
    else:
        messages.success(request, f"A test was sent to {recipient.name}.")


def _managed(request: HttpRequest, pk: int) -> Subscription:
    subscription = get_object_or_404(Subscription, pk=pk)
    if not managed_by(author_of(request)).filter(pk=pk).exists():
        raise PermissionDenied("This subscription is someone else's. A planner can change it.")
    return subscription


def _saved(request: HttpRequest, form: SubscriptionForm) -> bool:
    if not form.is_valid():
        return False
    try:
        subscribe(form.instance, user=author_of(request))
    except ValidationError as error:
        show_refusal(form, error)
        return False
    messages.success(request, f"Saved. {form.instance.address} will be sent any open alerts that it has not had yet.")
    return True
