"""Faults that users reported against other maintenance systems. Bearing B is described in tests/plant.py."""

from datetime import date
from itertools import permutations

import pytest
from pytest import approx

from fleet import services
from fleet.models import Equipment, Reading
from fleet.services import Entry, Rejected
from scheduling.models import Alert
from tests.plant import assessed, figures, fit, machine, read, utc, worn

pytestmark = pytest.mark.django_db


def test_a_rollover_counts_only_when_marked():
    pump = machine(meter_rollover=10_000)
    bearing = fit(pump, utc("03-01"))
    read(pump, utc("03-01"), 9998)
    with pytest.raises(Rejected, match="rollover or a new meter"):
        read(pump, utc("03-02"), 12)
    read(pump, utc("03-02"), 12, event="rollover")
    assert figures(bearing, utc("03-02")).running_hours == approx(14)


def test_a_new_meter_loses_no_hours():
    pump = machine()
    bearing = fit(pump, utc("03-01"))
    read(pump, utc("03-01"), 5000)
    read(pump, utc("03-11"), 20, event="new_meter", old_hours=5100)
    read(pump, utc("03-21"), 170)
    result = figures(bearing, utc("03-21"))
    assert (result.running_hours, result.life_used_percent) == approx((250, 1.25))


@pytest.mark.parametrize("order", list(permutations([("03-01", 100), ("03-21", 300), ("03-11", 220)])))
def test_the_order_of_entry_does_not_matter(order):
    pump = machine()
    bearing = fit(pump, utc("03-01"))
    for day, hours in order:
        read(pump, utc(day), hours)
    assert figures(bearing, utc("03-21")).running_hours == approx(200)


def test_a_late_entry_is_checked_against_the_reading_after_it():
    pump = machine()
    read(pump, utc("03-01"), 100)
    read(pump, utc("03-21"), 300)
    with pytest.raises(Rejected, match="go back from 310 h on 11 Mar 2026 to 300 h"):
        read(pump, utc("03-11"), 310)


def test_a_correction_flows_through_and_the_old_value_stays(admin_user):
    pump = machine()
    bearing = fit(pump, utc("03-11"))
    read(pump, utc("03-01"), 1000)
    wrong = read(pump, utc("03-11"), 1210)
    read(pump, utc("03-21"), 1300)
    assert assessed(bearing, utc("03-21")).running_hours == approx(90)
    services.correct_reading(wrong, Entry(pump.pk, wrong.time, 1120), author=admin_user)
    assert assessed(bearing, utc("03-21")).running_hours == approx(180)
    wrong.refresh_from_db()
    assert (wrong.hours, wrong.voided_by, wrong.void_reason) == (1210, admin_user, "Corrected to 1,120 h")


def test_no_machine_outruns_the_clock():
    pump = machine()
    read(pump, utc("03-01"), 1200, date_only=True)
    with pytest.raises(Rejected, match="only 24 h have passed"):
        read(pump, utc("03-02"), 12_100, date_only=True)
    assert read(pump, utc("03-02"), 1224, date_only=True).hours == 1224


def test_voiding_the_reading_behind_an_alert_resolves_it():
    bearing = worn(15_900, utc("03-01"))
    assert assessed(bearing, utc("03-01")).life_used_percent == approx(79.5)
    wrong = read(bearing.equipment, utc("03-10"), 16_100)
    assert assessed(bearing, utc("03-10")).status == "warning"
    services.void_reading(wrong, author=None, reason="wrong pump")
    assert figures(bearing, utc("03-01")).life_used_percent == approx(79.5)
    after = assessed(bearing, utc("03-10"))
    # Nine days since the last reading, at 10 h a day, are an estimate: 90 h, or 0.45 %.
    assert (after.status, after.life_used_percent, after.estimated_hours) == ("ok", approx(79.95), approx(90))
    alert = Alert.objects.get()
    assert alert.resolution == "corrected"
    assert alert.resolution_note == "The reading of 16,100 h on 10 Mar 2026 was voided: wrong pump"


def test_an_unread_meter_does_not_make_the_date_slide():
    bearing = worn(19_000, utc("03-01"))
    fresh, late = figures(bearing, utc("03-01")), figures(bearing, utc("04-20"))
    assert fresh.replace_by == late.replace_by == date(2026, 6, 9)
    assert (fresh.stale_meter, late.stale_meter) == (False, True)
    assert "stale_meter" in [each.code for each in late.warnings]
    assert (late.running_hours, late.estimated_hours) == approx((19_500, 500))


@pytest.mark.parametrize(
    ("per_day", "status", "day"),
    [(24, "due", date(2026, 3, 26)), (2, "warning", date(2026, 12, 26)), (0, "warning", None)],
)
def test_600_hours_left_at_different_rates(per_day, status, day):
    bearing = fit(machine(hours_per_day=per_day), utc("03-01"), prior_percent=97)
    result = figures(bearing, utc("03-01"))
    assert (result.status, result.replace_by, result.remaining_hours) == (status, day, approx(600))


def test_a_replacement_starts_from_nothing_and_leaves_the_meter_alone():
    old = worn(17_000, utc("03-01"))
    assert assessed(old, utc("03-01")).status == "warning"
    new = services.replace_bearing(old, at=utc("03-01"), reason="planned", author=None)
    assert assessed(new, utc("03-01")).life_used_percent == 0
    read(old.equipment, utc("04-10"), 17_400)
    assert assessed(new, utc("04-10")).life_used_percent == approx(2)
    assert (assessed(old, utc("04-10")).life_used_percent, Alert.objects.get().resolution) == (approx(85), "replaced")
    assert list(Reading.objects.order_by("time").values_list("hours", flat=True)) == [0, 17_000, 17_400]


def test_a_date_that_has_passed_stays_in_the_past():
    bearing = worn(21_000, utc("03-01"))
    results = [figures(bearing, utc(day)) for day in ("03-01", "03-02", "06-01")]
    assert results[0].life_used_percent == approx(105)
    # 1,000 h too many at 10 h a day: 100 days before 1 March.
    assert {(each.status, each.replace_by) for each in results} == {("overdue", date(2025, 11, 21))}


def test_a_retired_machine_stops_ageing_and_alerting():
    bearing = worn(22_000, utc("03-01"))
    assert assessed(bearing, utc("03-01")).status == "overdue"
    services.retire(bearing.equipment, at=utc("03-01"), author=None)
    later = assessed(bearing, utc("09-01"))
    assert (later.status, later.life_used_percent, later.replace_by) == ("retired", approx(110), None)
    assert Alert.objects.get().resolution == "retired"


def test_a_machine_with_readings_cannot_be_deleted():
    pump = worn(100, utc("03-01")).equipment
    with pytest.raises(Rejected, match="Retire it instead"):
        services.delete(pump, author=None)
    assert Equipment.objects.count() == 1
