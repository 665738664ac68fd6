from datetime import timedelta

import pytest
from django.test import Client
from icalendar import Calendar

from scheduling.models import CalendarFeed
from scheduling.plan import ical
from scheduling.refresh import refresh_all
from tests.plant import saved, site
from tests.scheduling.plan.dated import day, due, shutdown
from tests.scheduling.work.jobs import NOW, book


def subscribe(client, **form):
    return client.post("/plan/calendar/", form, follow=True).context["address"]


def events(address):
    """Fetches as a stranger, and holds the file to RFC 5545's sections 3.1, 3.3.11, 3.6 and 3.6.1."""
    response = Client().get(address)
    assert response["Content-Type"] == "text/calendar; charset=utf-8"
    *lines, rest = response.content.split(b"\r\n")
    assert rest == b""
    assert all(len(line) <= 75 and min(line) >= 32 and line.decode() for line in lines)
    calendar = Calendar.from_ical(response.content)
    assert (calendar["version"], "prodid" in calendar, bool(calendar.subcomponents)) == ("2.0", True, True)
    found = calendar.walk("VEVENT")
    for event in found:
        assert not event.errors
        assert event["dtstamp"].dt.utcoffset() == timedelta(0)
        assert event["dtstart"].params["VALUE"] == event["dtend"].params["VALUE"] == "DATE"
        assert event["dtend"].dt > event["dtstart"].dt
    assert len({event["uid"] for event in found}) == len(found)
    return found


def test_an_event_keeps_its_id_as_its_date_moves_and_work_is_planned(viewer):
    old, address = due("06-13"), subscribe(viewer)
    [proposed] = events(address)
    old.replace_percent = 99  # 1 % of 2,000 days sooner: Sunday 24 May.
    saved(old)
    refresh_all(NOW)
    [moved] = events(address)
    book(old, day("06-01"))
    [planned] = events(address)
    assert proposed["uid"] == moved["uid"] == planned["uid"]
    assert [(each["dtstart"].dt, each["status"]) for each in (proposed, moved, planned)] == [
        (day("06-12"), "TENTATIVE"),
        (day("05-22"), "TENTATIVE"),
        (day("06-01"), "CONFIRMED"),
    ]
    assert "Planned 8 days after the replace-by date, 24 May 2026." in planned["description"]


def test_text_stays_text_and_a_shutdown_includes_its_last_day(viewer):
    name = "Été; a, b \\ " + "é" * 40 + "\nBEGIN:VEVENT"
    shutdown("04-06", "04-10", name=name + "\r\x07")
    [event] = events(subscribe(viewer))
    assert (event["summary"], event["dtend"].dt) == (f"Shutdown: {name}", day("04-11"))


def test_a_sites_feed_holds_that_site_and_is_valid_when_empty(viewer):
    due("06-13")
    [event] = events(subscribe(viewer, site=site("Depot").pk))
    assert event["summary"] == "No bearing has a date in the next twelve months"


def test_a_full_calendar_keeps_planned_work_and_says_what_is_left_out(viewer, monkeypatch):
    monkeypatch.setattr(ical, "MOST_EVENTS", 2)
    for number in range(3):
        due(f"04-0{number + 1}", f"P-{number}")
    book(due("09-01", "Q"), day("09-01"))
    assert [event["summary"] for event in events(subscribe(viewer))] == [
        "Planned: replace Q Drive end (B)",
        "Proposed: replace P-0 Drive end (B)",
        "2 more in the bearing plan than this calendar holds",
    ]


def test_the_secret_is_shown_once_and_only_its_owner_revokes_it(viewer, signed_in):
    address = subscribe(viewer)
    secret = address.rsplit("/", 1)[1].removesuffix(".ics")
    assert secret not in viewer.get("/plan/calendar/").text + str(CalendarFeed.objects.values().get())
    revoke = f"/plan/calendar/{CalendarFeed.objects.get().pk}/revoke/"
    signed_in("viewer", "colleague").post(revoke)
    assert Client().get(address).status_code == 200
    viewer.post(revoke)
    assert Client().get(address).status_code == 404


@pytest.mark.parametrize("deleted", [False, True])
def test_the_address_dies_with_the_account(viewer, deleted):
    address = subscribe(viewer)
    if deleted:
        viewer.user.delete()
    else:
        viewer.user.is_active = False
        viewer.user.save()
    assert Client().get(address).status_code == 404


def test_the_calendars_name_is_escaped_as_text(viewer):
    address = subscribe(viewer, site=site("Mill, north; bay 2").pk)
    assert rb"X-WR-CALNAME:Bearing plan: Mill\, north\; bay 2" in Client().get(address).content.split(b"\r\n")
