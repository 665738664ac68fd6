"""The calendar feed, and the page on which people make and revoke their own addresses."""

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from fleet.forms import author_of, posted
from fleet.models import Site
from scheduling.models import CalendarFeed
from scheduling.plan.feeds import create_feed, find_feed
from scheduling.plan.ical import MOST_EVENTS, calendar_of

NEW_SECRET = "new_calendar_secret"


class FeedForm(forms.Form):
    site = forms.ModelChoiceField(Site.objects.all(), required=False, empty_label="All sites")


@never_cache
def feeds(request: HttpRequest) -> HttpResponse:
    form, owner = FeedForm(posted(request)), author_of(request)
    if form.is_valid():
        # Shown by the next request, so that reloading the page makes no second address.
        request.session[NEW_SECRET] = create_feed(owner, form.cleaned_data["site"], timezone.now())
        return redirect("calendar")
    secret = request.session.pop(NEW_SECRET, None)
    context = {
        "form": form,
        "address": secret and request.build_absolute_uri(reverse("calendar-feed", args=[secret])),
        "feeds": CalendarFeed.objects.filter(owner=owner).select_related("site").order_by("-pk"),
        "most_events": MOST_EVENTS,
    }
    return render(request, "scheduling/plan/calendar.html", context)


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    if CalendarFeed.objects.filter(pk=pk, owner=author_of(request)).delete()[0]:
        messages.success(request, "That address no longer works.")
    return redirect("calendar")


@login_not_required
@require_safe
@never_cache
def feed(request: HttpRequest, secret: str) -> HttpResponse:
    found = find_feed(secret)
    if found is None:
        raise Http404("This calendar address has been revoked, or never existed.")
    body = calendar_of(found, request.build_absolute_uri("/").rstrip("/"), timezone.now())
    return HttpResponse(body, content_type="text/calendar; charset=utf-8")
