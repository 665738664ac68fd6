"""The inbox, and answering alerts."""

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize
from django.utils import timezone

from fleet.forms import author_of, show_refusal
from fleet.listing import csv_download, wants_csv
from scheduling.models import Alert
from scheduling.notices import answering
from scheduling.notices.forms import AnswerForm
from scheduling.notices.health import mail_trouble
from scheduling.views.alert_list import COLUMNS, AlertFilter, AlertTable, csv_cells


def inbox(request: HttpRequest) -> HttpResponseBase:
    found, form = AlertFilter(request.GET), AnswerForm()
    ticked = {int(pk) for pk in request.POST.getlist("alert") if pk.isdecimal() and len(pk) < 18}
    if request.method == "POST":
        if not request.user.has_perm("scheduling.change_alert"):
            raise PermissionDenied
        form = AnswerForm(request.POST)
        chosen = _chosen(request, found, ticked)
        if chosen is None:
            form.add_error(None, "Tick the alerts that you mean first.")
        elif _answered(request, form, chosen):
            return redirect(request.get_full_path())
    table = AlertTable(found.qs).paged(request)
    if wants_csv(request):
        return csv_download("alerts", COLUMNS, map(csv_cells, table.data.data.iterator()))
    now = timezone.now()
    context = {
        "filter": found,
        "table": table,
        "form": form,
        "ticked": ticked,
        "resolved": request.GET.get("state") == "resolved",
        "newest": Alert.objects.order_by("-pk").values_list("pk", flat=True).first(),
        "trouble": mail_trouble(now),
        "now": now,
    }
    return render(request, "scheduling/notices/inbox.html", context)


@permission_required("scheduling.change_alert", raise_exception=True)
def answer(request: HttpRequest, pk: int) -> HttpResponse:
    """Takes the form of the bearing's page, and shows it again if it has an error."""
    alert = get_object_or_404(Alert, pk=pk)
    form = AnswerForm(request.POST if request.method == "POST" else None)
    if _answered(request, form, Alert.objects.filter(pk=pk)):
        return redirect(alert.installation)
    return render(request, "scheduling/notices/answer.html", {"alert": alert, "form": form, "now": timezone.now()})


def _chosen(request: HttpRequest, found: AlertFilter, ticked: set[int]) -> QuerySet[Alert] | None:
    newest = request.POST.get("all", "")
    if newest.isdecimal() and len(newest) < 18:
        # "All" means those that the user saw counted, not one that was raised since.
        return found.qs.filter(pk__lte=newest)
    return Alert.objects.filter(pk__in=ticked) if ticked else None


def _answered(request: HttpRequest, form: AnswerForm, alerts: QuerySet[Alert]) -> bool:
    if not form.is_valid():
        return False
    user, note, now = author_of(request), form.cleaned_data["note"], timezone.now()
    try:
        match form.cleaned_data["action"]:
            case "acknowledge":
                count, done = answering.acknowledge(alerts, user=user, note=note, now=now), "acknowledged"
            case "snooze":
                count, done = (
                    answering.snooze(alerts, form.cleaned_data["until"], user=user, note=note, now=now),
                    "snoozed",
                )
            case _:
                count, done = answering.take_back(alerts, user=user, note=note), "marked as unanswered"
    except ValidationError as error:
        show_refusal(form, error)
        return False
    if count:
        messages.success(request, f"{count:,} alert{pluralize(count)} {done}.")
    else:
        messages.info(request, "That was resolved in the meantime.")
    return True
