"""Which hours a bearing is charged with. Bearing B uses 1 % of its life in 200 h."""

from datetime import date

import pytest
from pytest import approx

from fleet.models import Reading, Runtime
from tests.plant import figures, fit, machine, read, saved, site, utc

pytestmark = pytest.mark.django_db


def ran(equipment, start, end, hours):
    return saved(Runtime(equipment=equipment, start=utc(start), end=utc(end), hours=hours))


def hours_of(bearing, at):
    result = figures(bearing, utc(at))
    return result.running_hours, result.estimated_hours


def codes(result):
    return [each.code for each in result.warnings]


def test_a_fitting_between_two_readings_takes_its_share_of_them():
    pump = machine()
    bearing = fit(pump, utc("03-05"))
    read(pump, utc("03-01"), 0)
    read(pump, utc("03-11"), 100)
    assert hours_of(bearing, "03-11") == approx((60, 0))


@pytest.mark.parametrize(("planned", "before"), [(20, 200), (None, 100)])
def test_time_before_the_first_fact_is_planned_or_else_averaged(planned, before):
    pump = machine(hours_per_day=planned)
    bearing = fit(pump, utc("03-01"))
    read(pump, utc("03-11"), 5000)
    read(pump, utc("03-31"), 5200)
    assert hours_of(bearing, "03-31") == approx((before + 200, before))


@pytest.mark.parametrize(("last", "hours", "rate"), [("03-11", 100, 20), ("03-15", 140, 10)])
def test_the_plan_goes_first_until_there_are_14_days_of_facts(last, hours, rate):
    pump = machine(hours_per_day=20)
    bearing = fit(pump, utc("03-01"))
    read(pump, utc("03-01"), 0)
    read(pump, utc(last), hours)
    assert figures(bearing, utc(last)).hours_per_day == rate


def test_with_neither_facts_nor_a_plan_the_bearing_is_unknown_but_its_life_is_given():
    result = figures(fit(machine(), utc("03-01")), utc("04-01"))
    assert (result.status, result.life_used_percent, codes(result)[0]) == ("unknown", None, "no_hours")
    assert result.basic_life_hours == approx(20_000)


def test_with_only_a_plan_every_hour_is_an_estimate():
    result = figures(fit(machine(hours_per_day=8), utc("03-01")), utc("03-11"))
    assert (result.running_hours, result.estimated_hours) == approx((80, 80))
    assert "no_readings" in codes(result)


def test_hours_that_an_old_meter_took_with_it_are_estimated():
    pump = machine()
    bearing = fit(pump, utc("03-01"))
    read(pump, utc("03-01"), 5000)
    read(pump, utc("03-21"), 5200)
    read(pump, utc("03-31"), 3, event="new_meter")
    assert hours_of(bearing, "03-31") == approx((300, 100))


def test_one_turn_of_the_dial_marked_on_two_readings_counts_once():
    pump = machine(meter_rollover=10_000)
    bearing = fit(pump, utc("03-01"))
    read(pump, utc("03-01"), 9990)
    read(pump, utc("03-10"), 50, event="rollover")
    read(pump, utc("03-05"), 10, event="rollover")
    assert hours_of(bearing, "03-10") == approx((60, 0))


def test_the_meter_wins_over_runtime_rows_which_fill_the_rest():
    pump = machine()
    bearing = fit(pump, utc("03-01"))
    ran(pump, "03-01", "03-02", 7)
    ran(pump, "03-02", "03-03", 24)
    read(pump, utc("03-02"), 100)
    read(pump, utc("03-03"), 110)
    assert hours_of(bearing, "03-03") == approx((17, 0))


def test_a_runtime_row_that_the_meter_partly_covers_counts_no_hour_twice():
    pump = machine()
    bearing = fit(pump, utc("03-01"))
    ran(pump, "03-01", "03-11", 100)
    read(pump, utc("03-06"), 0)
    read(pump, utc("03-11"), 90)
    assert hours_of(bearing, "03-11") == approx((100, 0))


def test_a_day_with_no_runtime_row_is_estimated_and_never_zero():
    pump = machine()
    bearing = fit(pump, utc("03-01"))
    ran(pump, "03-01", "03-02", 8)
    ran(pump, "03-03", "03-04", 12)
    assert hours_of(bearing, "03-04") == approx((30, 10))


def test_todays_runtime_row_counts_at_once_but_not_in_hindsight():
    pump = machine(hours_per_day=0)
    bearing = fit(pump, utc("03-01"))
    ran(pump, "03-01", "03-02", 8)
    assert figures(bearing, utc("03-01 18:00"), hindsight=False).running_hours == approx(8)
    assert figures(bearing, utc("03-01 18:00")).running_hours == 0


def test_a_reading_from_a_fast_clock_counts_in_full():
    pump = machine()
    bearing = fit(pump, utc("03-01"))
    read(pump, utc("03-01"), 0)
    read(pump, utc("03-21 00:05"), 200)
    assert figures(bearing, utc("03-21"), hindsight=False).running_hours == approx(200)


def test_later_facts_are_unknown_in_hindsight():
    pump = machine()
    bearing = fit(pump, utc("03-01"))
    for day, hours in (("03-01", 0), ("03-21", 200), ("03-31", 440)):
        read(pump, utc(day), hours)
    assert hours_of(bearing, "03-26") == approx((250, 50))


def test_hours_pass_down_a_chain_of_machines():
    motor = machine("M-1")
    pump = machine("P-1", hours_from=machine("G-1", hours_from=motor))
    bearing = fit(pump, utc("03-01"))
    read(motor, utc("03-01"), 0)
    read(motor, utc("03-21"), 200)
    assert hours_of(bearing, "03-21") == approx((200, 0))


def test_the_date_is_the_sites_calendar_day():
    pump = machine(site=site("Chicago", time_zone="America/Chicago"), hours_per_day=24)
    # 24 h are left, and end at 03:00 UTC on 2 May: 22:00 on 1 May in Chicago.
    bearing = fit(pump, utc("05-01 03:00"), prior_percent=99.88)
    assert figures(bearing, utc("05-01 03:00")).replace_by == date(2026, 5, 1)


def test_readings_that_were_damaged_behind_the_rules_give_no_figure():
    pump = machine()
    bearing = fit(pump, utc("03-01"))
    read(pump, utc("03-01"), 100)
    Reading.objects.filter(pk=read(pump, utc("03-21"), 300).pk).update(hours=50)
    result = figures(bearing, utc("03-21"))
    assert (result.status, codes(result)[0]) == ("unknown", "bad_readings")
