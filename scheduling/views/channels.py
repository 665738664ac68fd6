"""Chat rooms and webhooks, for admins."""

import django_tables2 as tables
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from fleet.listing import WIDE
from fleet.waking import wake
from scheduling.models import Channel
from scheduling.notices.forms import ChannelForm
from scheduling.notices.recipients import Recipient
from scheduling.views.alert_list import cell
from scheduling.views.subscriptions import AudienceTable, report_test

admins_only = permission_required("scheduling.change_channel", raise_exception=True)


class ChannelTable(AudienceTable):
    exportable = False

    name = tables.Column("Name", linkify=("channel", [tables.A("pk")]), attrs=WIDE)
    enabled = tables.BooleanColumn(verbose_name="Switched", yesno="On,Off")
    test = cell("test", "Test", orderable=False, attrs=WIDE, extra_context={"route": "channel-test"})

    class Meta:
        sequence = ("name", "...", "test")


@sensitive_post_parameters("secret")
@admins_only
def channels(request: HttpRequest) -> HttpResponse:
    form = ChannelForm(request.POST if request.method == "POST" else None)
    if _saved(request, form):
        return redirect("channels")
    table = ChannelTable(Channel.objects.select_related("site").defer("url")).paged(request)
    return render(request, "scheduling/notices/channels.html", {"form": form, "table": table})


@sensitive_post_parameters("secret")
@admins_only
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    form = ChannelForm(request.POST if request.method == "POST" else None, instance=get_object_or_404(Channel, pk=pk))
    title = form.instance.name
    if _saved(request, form):
        return redirect("channels")
    context = {"form": form, "title": title, "back": "channels", "delete": "channel-delete", "remove": "Delete"}
    return render(request, "scheduling/notices/audience.html", context)


@require_POST
@admins_only
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    channel = get_object_or_404(Channel, pk=pk)
    channel.delete()
    messages.success(request, f"Deleted: {channel}.")
    return redirect("channels")


@require_POST
@admins_only
def test(request: HttpRequest, pk: int) -> HttpResponse:
    report_test(request, Recipient.by_channel(get_object_or_404(Channel, pk=pk)))
    return redirect("channels")


def _saved(request: HttpRequest, form: ChannelForm) -> bool:
    if not form.is_valid():
        return False
    messages.success(request, f"Saved: {form.save()}. Send a test to see that it works.")
    wake("scheduling.tasks.queue_notices")
    return True
