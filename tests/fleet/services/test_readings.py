from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from fleet import services
from fleet.models import Reading
from fleet.services import Entry, Rejected
from tests.plant import machine, read, site, utc

pytestmark = pytest.mark.django_db


@pytest.fixture
def pump():
    return machine(meter_rollover=10_000)


def valid():
    return list(Reading.objects.valid().order_by("time").values_list("hours", flat=True))


@pytest.mark.parametrize(("date_only", "most"), [(False, 102), (True, 126)])
def test_the_clock_allows_one_percent_and_an_hour_and_a_day_for_a_bare_date(pump, date_only, most):
    read(pump, utc("03-01"), 0, date_only=date_only)
    with pytest.raises(Rejected, match="only 100 h have passed"):
        read(pump, utc("03-05 04:00"), most + 0.1)
    assert read(pump, utc("03-05 04:00"), most).hours == most


def test_the_future_is_refused_but_a_fast_clock_is_not(pump):
    with pytest.raises(Rejected, match="in the future"):
        read(pump, timezone.now() + timedelta(hours=1), 5)
    assert read(pump, timezone.now() + timedelta(minutes=2), 5).hours == 5


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"hours": -1}, "hours"),
        ({"hours": float("nan")}, "hours"),
        ({"hours": float("inf")}, "hours"),
        ({"hours": 5, "event": "reset"}, "event"),
        ({"hours": 5, "old_hours": 3}, "old_hours"),
        ({"hours": 5, "event": "new_meter", "old_hours": 99}, "old_hours"),
        ({"hours": 150, "event": "rollover"}, "hours"),
    ],
)
def test_a_wrong_reading_is_refused_at_its_field(pump, fields, field):
    read(pump, utc("03-01"), 100)
    with pytest.raises(Rejected) as caught:
        read(pump, utc("03-11"), **fields)
    assert list(caught.value.message_dict) == [field]


def test_one_mistyped_row_is_one_fault_and_nothing_is_saved(pump):
    entries = [Entry(pump.pk, utc(f"03-0{day}"), hours) for day, hours in ((1, 10), (2, 2000), (3, 30))]
    with pytest.raises(Rejected) as caught:
        services.add_readings(entries, author=None)
    assert ([fault.index for fault in caught.value.faults], valid()) == ([1], [])


def test_the_same_reading_twice_is_one_and_another_value_needs_a_correction(pump):
    assert read(pump, utc("03-01"), 100) == read(pump, utc("03-01"), 100)
    with pytest.raises(Rejected, match="already has a reading of 100 h"):
        read(pump, utc("03-01"), 101)
    assert services.add_readings([Entry(pump.pk, utc("03-01"), 101)], author=None, correct=True).corrected == [0]
    assert (valid(), Reading.objects.count()) == ([101], 2)


def test_an_old_file_does_not_bring_a_voided_reading_back_but_a_person_can(pump):
    services.void_reading(read(pump, utc("03-01"), 100), author=None)
    assert services.add_readings([Entry(pump.pk, utc("03-01"), 100)], author=None).still_void == [0]
    assert valid() == []
    read(pump, utc("03-01"), 100)
    assert valid() == [100]


def test_a_rollover_that_later_readings_rest_on_cannot_be_voided(pump):
    read(pump, utc("03-01"), 9990)
    turn = read(pump, utc("03-02"), 5, event="rollover")
    read(pump, utc("03-03"), 20)
    with pytest.raises(Rejected, match="do not fit without it"):
        services.void_reading(turn, author=None)
    assert valid() == [9990, 5, 20]


def test_a_refused_correction_leaves_the_reading(pump):
    read(pump, utc("03-01"), 100)
    second = read(pump, utc("03-02"), 110)
    with pytest.raises(Rejected):
        services.correct_reading(second, Entry(pump.pk, second.time, 90), author=None)
    assert valid() == [100, 110]


def test_a_technician_puts_right_only_their_own_readings(pump, signed_in, admin_user):
    technician = signed_in("technician")
    own, other = read(pump, utc("03-01"), 100, technician.user), read(pump, utc("03-02"), 110, admin_user)
    with pytest.raises(PermissionDenied):
        services.void_reading(other, author=technician.user)
    assert technician.post(f"/readings/{other.pk}/correct/", {"void": ""}).status_code == 403
    assert technician.post(f"/readings/{own.pk}/correct/", {"void": "", "reason": "wrong pump"}).status_code == 302
    assert valid() == [110]


def test_a_time_is_typed_and_shown_on_the_sites_clock(signed_in):
    pump, client = machine(site=site("Chicago", time_zone="America/Chicago")), signed_in("technician")
    typed = {"hours": "10.4", "time_date": "2026-05-01", "time_time": "21:30"}
    page = client.post(f"/equipment/{pump.pk}/readings/new/", typed, follow=True)
    assert (Reading.objects.get().time, Reading.objects.get().author) == (utc("05-02 02:30"), client.user)
    assert "1 May 2026 21:30" in page.text
    assert b"2026-05-01T21:30:00-05:00,10.4" in client.get(f"/equipment/{pump.pk}/?export=csv").getvalue()


def test_a_lower_value_on_the_page_offers_the_events_and_keeps_what_was_typed(pump, signed_in):
    read(pump, utc("03-01"), 9998)
    page = signed_in("technician").post(
        f"/equipment/{pump.pk}/readings/new/", {"hours": "12", "time_date": "2026-03-02"}
    )
    assert "rollover or a new meter" in page.text
    assert '<details class="mb-3" open>' in page.text
    assert 'value="12"' in page.text
