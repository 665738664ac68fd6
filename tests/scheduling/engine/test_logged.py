"""Life used from operating logs. Bearing B lasts 20,000 h under 2.5 kN at 1,440 r/min, and so 2,500 h under 5 kN."""

import csv
import json
from datetime import date, timedelta
from io import StringIO

import numpy as np
import pytest
import time_machine
from django.core.management import call_command
from django.urls import reverse

from fleet.logs import blocks
from fleet.logs.removal import remove_period
from fleet.logs.storing import store_log
from fleet.models import Bearing, DutyChange, LoadModel, Lubricant
from scheduling import engine
from scheduling.explaining.damage_map import damage_map
from tests.plant import assessed, bearing_b, duty, figures, fit, machine, read, saved, utc

pytestmark = pytest.mark.django_db
START = utc("03-01")
LIGHT, HEAVY = 100 / 20_000, 100 / 2500  # Percent an hour.


@pytest.fixture(autouse=True)
def _small_blocks(monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK_ROWS", 100)


def after(hours):
    return START + timedelta(hours=hours)


def log(equipment, first_hour, count, signal=50, rpm=1440):
    """Hourly rows. With `modelled`, a signal of 50 is 5 kN."""
    seconds = START.timestamp() + 3600 * np.arange(first_hour, first_hour + count)
    store_log(equipment, seconds, rpm, signal, interval_s=3600, now=utc("2030-01-01"))


def modelled(equipment, installed=START, **fields):
    saved(LoadModel(equipment=equipment, position="Drive end", **{"radial_kn_per_unit": 0.1, **fields}))
    return fit(equipment, installed)


def test_damage_from_wind_scada_equals_a_plain_row_by_row_sum(shared):
    path, start, end = shared / "data/logs/wind-scada.csv", utc("2023-07-01"), utc("2023-08-01")
    bearings = {}
    for tag in ("HMR_T01", "HMR_T02"):
        # The meter says that nothing ran in the gaps, so that only the log counts.
        read(turbine := machine(tag), start, 0)
        read(turbine, end, 0)
        bearings[tag] = modelled(turbine, start, radial_kn=2, radial_kn_per_unit=0.002, speed_ratio=0.9)
    flags = "--time TimeStamp_StartFormat --speed GenRpmMean --signal ActivePowerMean --equipment-column TurbineName"
    call_command("import_log", path, *flags.split(), stdout=StringIO(), stderr=StringIO())
    for tag, installation in bearings.items():
        hours = damage = 0
        for row in csv.DictReader(path.read_text().splitlines()):
            if row["TurbineName"] == tag and row["GenRpmMean"]:
                load_kn = 2 + 0.002 * abs(float(row["ActivePowerMean"]))
                hours += 1 / 6
                damage += 10 * 0.9 * float(row["GenRpmMean"]) / ((30 / load_kn) ** 3 * 1e6)
        found = figures(installation, end)
        assert (found.running_hours, found.life_used_percent) == pytest.approx((hours, 100 * damage), rel=1e-10)


def test_damage_is_summed_per_sample_and_not_at_the_mean_load():
    installation = modelled(pump := machine())
    log(pump, 0, 300, signal=[25, -50, 0] * 100, rpm=[1440, -1440, 0] * 100)
    found = figures(installation, after(300))
    assert (found.running_hours, found.estimated_hours) == (200, 0)
    assert found.life_used_percent == pytest.approx(100 * LIGHT + 100 * HEAVY)


def test_a_steady_log_gives_the_adjusted_life_of_the_same_duty_cycle():
    bearing = saved(
        Bearing(designation="6309", kind="deep_groove_ball", c_kn=55.3, c0_kn=31.5, f0=13, bore_mm=45, outer_mm=100)
    )
    oil = saved(Lubricant(name="VG 100", viscosity_40=100))
    pump = machine(duty_cycle=duty("Hot", 1440, 5, axial_kn=2, temperature_c=70))
    saved(LoadModel(equipment=pump, position="Drive end", radial_kn_per_unit=0.1, axial_kn=2, temperature_c=70))
    installation = fit(pump, START, bearing=bearing, lubricant=oil, cleanliness="normal", load_factor=1.2)
    log(pump, 0, 100)
    log(pump, 100, 1, rpm=1e-9)
    found = figures(installation, after(101))
    assert found.adjusted_life_hours != pytest.approx(found.basic_life_hours)
    assert found.life_used_percent == pytest.approx(100 * 100 / found.adjusted_life_hours)


def test_corrections_and_removals_are_recomputed_unasked():
    installation = modelled(pump := machine(hours_per_day=0))
    log(pump, 0, 100)

    def used():
        return assessed(installation, after(100)).life_used_percent

    assert used() == pytest.approx(4)
    model = LoadModel.objects.get()
    model.radial_kn_per_unit = 0.05
    saved(model)
    assert used() == pytest.approx(0.5)
    bearing = bearing_b()
    bearing.c_kn = 15
    saved(bearing)
    assert used() == pytest.approx(4)
    log(pump, 0, 100, rpm=720)
    assert used() == pytest.approx(2)
    remove_period(pump, START, after(50), "Another pump's", author=None, now=after(100))
    assert used() == pytest.approx(1)


@pytest.mark.parametrize(("metered", "unlogged"), [(160, 60), (100, 0), (70, 0)])
def test_the_log_beats_the_meter_whose_remaining_hours_go_to_the_unlogged_time(metered, unlogged):
    installation = modelled(pump := machine())
    read(pump, START, 0)
    read(pump, after(240), metered)
    log(pump, 0, 100)
    log(pump, 100, 20, rpm=0)
    found = figures(installation, after(240))
    assert (found.running_hours, found.estimated_hours) == pytest.approx((100 + unlogged, 0))
    assert found.life_used_percent == pytest.approx(100 * HEAVY + unlogged * LIGHT)
    history = engine.explain(pump.pk, after(240))[installation.pk].history
    assert history.hours(after(120).timestamp(), after(240).timestamp()) == pytest.approx(unlogged)


def test_a_gap_is_estimated_and_not_taken_as_a_stop():
    installation = modelled(pump := machine())
    log(pump, 0, 100, rpm=[1440] * 40 + [np.nan] * 20 + [1440] * 40)
    found = figures(installation, after(100))
    assert (found.running_hours, found.estimated_hours) == pytest.approx((100, 20))
    assert found.life_used_percent == pytest.approx(80 * HEAVY + 20 * LIGHT)


def test_a_position_with_no_load_model_takes_only_hours():
    modelled(pump := machine())
    other = fit(pump, START, "Fan end")
    log(pump, 0, 100, rpm=[3000, 0] * 50)
    found = figures(other, after(100))
    assert (found.running_hours, found.life_used_percent) == pytest.approx((50, 50 * LIGHT))


def test_a_log_with_no_signal_gives_only_hours_to_a_model_that_needs_one():
    installation = modelled(pump := machine())
    log(pump, 0, 100, signal=None)
    found = figures(installation, after(100))
    assert found.life_used_percent == pytest.approx(100 * LIGHT)
    assert "log_without_signal" in [each.code for each in found.warnings]


def test_a_replacement_in_mid_sample_shares_it_out():
    old = modelled(pump := machine())
    old.removed, old.reason = after(10.25), "planned"
    saved(old)
    new = fit(pump, after(10.25))
    log(pump, 0, 20, signal=[25] * 10 + [50] + [25] * 9)
    assert figures(old, after(20)).life_used_percent == pytest.approx(10 * LIGHT + 0.25 * HEAVY)
    assert figures(new, after(20)).life_used_percent == pytest.approx(0.75 * HEAVY + 9 * LIGHT)


def test_a_duty_change_in_mid_sample_shares_it_out():
    installation = fit(pump := machine(), START)
    saved(DutyChange(equipment=pump, duty_cycle=duty("Heavy", radial_kn=5), start=after(10.25)))
    log(pump, 0, 20, rpm=[0] * 10 + [1440] * 2 + [0] * 8)
    assert figures(installation, after(20)).life_used_percent == pytest.approx(0.25 * LIGHT + 1.75 * HEAVY)


def test_the_projection_follows_the_recent_logged_duty():
    installation = modelled(pump := machine())
    log(pump, 0, 2400, signal=50 / 4)
    log(pump, 2400, 2160)
    found = figures(installation, after(4560))
    # 2,400 h of 160,000 and 2,160 h of 2,500 leave 12.1 %, which is 302.5 h under 5 kN: 12.6 days from 7 September.
    assert (found.remaining_hours, found.replace_by) == (pytest.approx(302.5), date(2026, 9, 19))


def test_the_recent_duty_starts_at_a_duty_change_and_ends_at_the_next():
    installation = modelled(pump := machine())
    saved(DutyChange(equipment=pump, duty_cycle=duty("Summer"), start=after(400)))
    log(pump, 0, 500, signal=[25] * 400 + [50] * 100)
    assert figures(installation, after(500)).remaining_hours == pytest.approx(94 / HEAVY)
    saved(DutyChange(equipment=pump, duty_cycle=duty("Winter"), start=after(600)))
    assert figures(installation, after(500)).remaining_hours == pytest.approx(100 + 90 / LIGHT)


def test_with_no_duty_cycle_the_logs_mean_duty_fills_the_rest():
    installation = modelled(pump := machine(duty_cycle=None), after(-100))
    log(pump, 0, 100)
    found = figures(installation, after(100))
    assert (found.life_used_percent, found.adjusted_life_hours) == pytest.approx((200 * HEAVY, 2500))


def test_a_machine_that_takes_its_hours_from_another_rates_that_log_with_its_own_model():
    motor = machine("M-1")
    installation = modelled(machine(hours_from=motor), speed_ratio=0.5)
    assessed(installation, after(100))
    log(motor, 0, 100)
    assert assessed(installation, after(100)).life_used_percent == pytest.approx(100 * HEAVY / 2)


def test_as_of_in_mid_log_knows_nothing_of_later_rows():
    modelled(pump := machine())
    log(pump, 0, 1000, signal=[25] * 351 + [50] * 649)
    out = StringIO()
    call_command("status", "--as-of", after(350.5).isoformat(), "--format", "json", stdout=out)
    [row] = json.loads(out.getvalue())
    assert (row["running_hours"], row["life_used_percent"]) == pytest.approx((350.5, 350.5 * LIGHT), rel=1e-3)
    assert row["remaining_hours"] == pytest.approx(20_000 - 350.5, rel=1e-4)


def test_an_overload_warns_on_the_bearing_that_bore_it_and_not_on_a_later_one():
    old = modelled(pump := machine())
    old.removed, old.reason = after(24), "planned"
    saved(old)
    new = fit(pump, after(24))
    log(pump, 0, 2400, signal=[200] + [25] * 2399)
    logged = [[w for w in figures(each, after(2400)).warnings if "P/C" in w.message] for each in (old, new)]
    assert list(map(bool, logged)) == [True, False]


def test_the_damage_map_adds_up_to_the_logged_damage_since_the_fitting():
    installation = modelled(pump := machine(), after(0.5))
    log(pump, 0, 400, signal=[25] * 300 + [50] * 100, rpm=[720] * 300 + [1440] * 100)
    told = engine.explain(pump.pk, after(400))[installation.pk]
    found = damage_map(told.machine, told.fitting, told.wear.log, told.until)
    assert found.life_used_percent == pytest.approx(299.5 * LIGHT / 2 + 100 * HEAVY)
    assert found.life_used_percent == pytest.approx(told.figures.life_used_percent)
    worst = found.worst
    assert (worst.speed, worst.load, worst.hours) == ("1,000 to 1,500", "4.5 to 5", 100)
    assert worst.damage_percent == pytest.approx(100 * 4 / 4.74875)


def test_the_bearing_page_says_where_the_damage_came_from_and_what_the_date_follows(signed_in):
    installation = modelled(pump := machine())
    other = fit(pump, START, "Fan end")

    def page(each):
        with time_machine.travel(after(500)):
            return signed_in("viewer").get(reverse("bearing", args=[each.pk])).text

    assert "Where the damage came from" not in page(installation)
    log(pump, 0, 400, signal=[25, 50] * 200)
    assert "The largest part, 88.9\xa0%" in page(installation)
    assert "The projection follows the log" in page(installation)
    assert "Fan end has no load model" in page(other)
    saved(DutyChange(equipment=pump, duty_cycle=duty("Winter"), start=after(450)))
    assert "The projection follows the duty cycle “Winter”" in page(installation)
