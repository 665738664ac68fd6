"""Life used, dates and status. Under twice the load, bearing B lasts an eighth as long: 2,500 h."""

from datetime import date

import pytest
from pytest import approx

from fleet import services
from fleet.models import DutyChange, DutyCycle, DutyStep
from scheduling.models import Calibration
from tests.plant import duty, figures, fit, machine, saved, site, utc, worn

pytestmark = pytest.mark.django_db


def change(equipment, start, cycle):
    saved(DutyChange(equipment=equipment, start=utc(start), duty_cycle=cycle))


def test_a_duty_change_cuts_the_hours_between_two_readings():
    bearing = worn(1000, utc("03-01"))
    change(bearing.equipment, "02-19", duty("Heavy", radial_kn=5))
    result = figures(bearing, utc("03-01"))
    assert result.life_used_percent == approx(100 * (900 / 20_000 + 100 / 2500))
    assert result.adjusted_life_hours == approx(2500)


def test_the_projection_follows_a_change_dated_in_the_future():
    bearing = worn(16_000, utc("03-01"))
    change(bearing.equipment, "06-09", duty("Heavy", radial_kn=5))
    result = figures(bearing, utc("03-01"))
    # 100 days use 5 %. The last 15 % are 375 h, or 37.5 days.
    assert (result.replace_by, result.remaining_hours) == (date(2026, 7, 16), approx(1375))
    assert result.adjusted_life_hours == approx(20_000)


def test_editing_a_duty_cycle_corrects_the_past():
    bearing = worn(1000, utc("03-01"))
    step = DutyStep.objects.get()
    step.radial_kn = 5
    saved(step)
    assert figures(bearing, utc("03-01")).life_used_percent == approx(40)


def test_a_row_with_no_position_serves_those_that_have_none():
    pump = machine(hours_per_day=10)
    saved(DutyStep(duty_cycle=duty(), step="running", share_percent=100, rpm=1440, position="FAN END", radial_kn=5))
    lives = [figures(fit(pump, utc("03-01"), name), utc("03-01")).basic_life_hours for name in ("Drive end", "Fan end")]
    assert lives == approx([20_000, 2500])


def test_a_step_at_standstill_does_no_damage():
    cycle = saved(DutyCycle(name="Half idle"))
    rows = [("Running", 1440), ("Standing", 0)]
    steps = [DutyStep(duty_cycle=cycle, step=name, share_percent=50, rpm=rpm, radial_kn=2.5) for name, rpm in rows]
    services.save_all(steps, author=None)
    assert figures(worn(1000, utc("03-01"), duty_cycle=cycle), utc("03-01")).life_used_percent == approx(2.5)


@pytest.mark.parametrize(
    ("cycle", "code"),
    [
        (lambda: None, "no_duty_cycle"),
        (lambda: saved(DutyCycle(name="Empty")), "no_steps"),
        (lambda: duty("Elsewhere", position="Fan end"), "no_steps"),
        (lambda: duty("Blank", radial_kn=None), "no_load"),
    ],
)
def test_missing_loads_give_unknown_with_the_reason(cycle, code):
    result = figures(worn(1000, utc("03-01"), duty_cycle=cycle()), utc("03-01"))
    assert (result.status, result.warnings[0].code, result.replace_by) == ("unknown", code, None)
    assert result.running_hours == approx(1000)


def test_a_load_of_zero_gives_no_date_and_no_infinity():
    result = figures(worn(1000, utc("03-01"), duty_cycle=duty("Unloaded", radial_kn=0)), utc("03-01"))
    assert (result.status, result.life_used_percent) == ("ok", 0)
    assert (result.replace_by, result.remaining_hours, result.adjusted_life_hours) == (None, None, None)


def test_more_than_100_years_gives_no_date():
    assert figures(fit(machine(hours_per_day=0.5), utc("03-01")), utc("03-01")).replace_by is None


@pytest.mark.parametrize(
    ("at", "status"), [("06-01", "ok"), ("08-01", "due"), ("08-30 23:59", "due"), ("08-31", "overdue")]
)
def test_the_age_limit_holds_even_for_a_machine_that_stands(at, status):
    result = figures(fit(machine(hours_per_day=0), utc("2025-08-31"), max_age_months=12), utc(at))
    assert (result.status, result.replace_by, result.age_limited) == (status, date(2026, 8, 31), True)


@pytest.mark.parametrize(
    ("hours", "status"),
    [(15_999, "ok"), (16_000, "warning"), (19_690, "warning"), (19_700, "due"), (20_000, "overdue")],
)
def test_each_status_starts_exactly_at_its_threshold(hours, status):
    assert figures(worn(hours, utc("03-01")), utc("03-01")).status == status


def test_limits_pass_from_site_to_machine_to_installation():
    pump = machine(site=site(warn_percent=50, replace_percent=60, lead_days=5), replace_percent=70, hours_per_day=10)
    result = figures(fit(pump, utc("03-01"), lead_days=0, reliability_percent=95), utc("03-01"))
    assert (result.warn_percent, result.replace_percent, result.lead_days) == (50, 70, 0)
    assert result.remaining_hours == approx(0.7 * 0.64 * 20_000)


def test_a_bearing_fitted_past_its_limit_was_overdue_from_that_day():
    result = figures(fit(machine(hours_per_day=10), utc("03-01"), prior_percent=120), utc("04-01"))
    assert (result.status, result.replace_by) == ("overdue", date(2026, 3, 1))


def test_an_adopted_factor_moves_the_date_and_leaves_the_iso_figure():
    bearing = worn(9000, utc("03-01"))
    Calibration.objects.create(group="kind", value="ball", factor=0.5, shape=2, adopted_at=utc("02-01"))
    result = figures(bearing, utc("03-01"))
    assert (result.life_used_percent, result.deciding_percent, result.status) == (approx(45), approx(90), "warning")
    assert (result.replace_by, result.iso_replace_by) == (date(2026, 6, 9), date(2029, 3, 5))  # 100 and 1,100 days
    assert figures(bearing, utc("01-31")).field_factor is None
