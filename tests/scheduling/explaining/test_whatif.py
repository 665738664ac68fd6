"""Bearing B has a life of 20,000 h. At 17,000 h and 10 h a day it has 300 days left."""

from datetime import timedelta

import pytest
from django.core.management import call_command
from django.urls import reverse
from pytest import approx

from fleet.models import Bearing, DutyChange, LoadModel, Lubricant
from lifecalc.change import Change
from scheduling import engine
from scheduling.explaining.whatif import WhatIf
from tests import plant

NOW = plant.utc("03-01 12:00")
pytestmark = pytest.mark.django_db


def scenario(installation, at=NOW):
    return WhatIf(engine.explain(installation.equipment_id, at)[installation.pk], at)


def days_left(outcome):
    return (outcome.replace_by - NOW.date()).days


@pytest.mark.parametrize(
    ("change", "days"),
    [(Change(), 300), (Change(load_scale=0.5), 2400), (Change(speed_scale=2), 150), (Change(warmer_c=-10), 300)],
)
def test_a_change_stretches_only_the_life_that_is_left(change, days):
    assert days_left(scenario(plant.worn(17_000, NOW)).outcome(change)) == days


def test_the_days_since_the_last_reading_keep_the_old_duty():
    # 100 days on, 2,000 h are left; at half the speed they last 400 days.
    later = NOW + timedelta(days=100)
    assert days_left(scenario(plant.worn(17_000, NOW), later).outcome(Change(speed_scale=0.5))) == 500


def test_a_coming_duty_change_is_followed_and_changed_too():
    # 1,000 h in 100 days, then 2,000 h of life at twice the speed in 100 more.
    bearing = plant.worn(17_000, NOW)
    fast = plant.duty("Fast", rpm=2880)
    plant.saved(DutyChange(equipment=bearing.equipment, duty_cycle=fast, start=NOW + timedelta(days=100)))
    assert scenario(bearing).outcome(Change()).replace_by == plant.figures(bearing, NOW).replace_by
    assert days_left(scenario(bearing).outcome(Change())) == 200
    assert days_left(scenario(bearing).outcome(Change(speed_scale=0.5))) == 100 + 250


def test_only_a_new_bearing_moves_a_date_that_has_passed():
    bearing = plant.worn(21_000, NOW)
    assert days_left(scenario(bearing).outcome(Change(load_scale=0.1))) == -100
    assert days_left(scenario(bearing).outcome(Change(bearing=bearing.bearing.as_input()))) == 2000


def test_a_logged_machine_is_changed_from_its_log_not_its_duty_cycle(tmp_path):
    start = NOW - timedelta(days=50)
    machine = plant.machine()
    bearing = plant.fit(machine, start)
    plant.saved(LoadModel(equipment=machine, position="Drive end", radial_kn_per_unit=1))
    rows = [f"{(start + timedelta(hours=hour)).isoformat()},1440,{5 if hour % 2 else 2.5}" for hour in range(1200)]
    (tmp_path / "log.csv").write_text("\n".join(["time,rpm,load", *rows]))
    columns = ("--time", "time", "--speed", "rpm", "--signal", "load", "--equipment", machine.tag)
    call_command("import_log", str(tmp_path / "log.csv"), *columns)
    what_if = scenario(bearing)
    assert what_if.outcome(Change()).replace_by == plant.figures(bearing, NOW).replace_by
    # Half the time at lives of 20,000 h and 2,500 h, each eight times as long at half the load.
    assert what_if.outcome(Change(load_scale=0.5)).life_hours == approx(8 / (0.5 / 20_000 + 0.5 / 2500))


def test_the_page_sets_the_new_date_beside_the_old_and_ranks_single_changes(signed_in, time_machine):
    time_machine.move_to(NOW, tick=False)
    figures = {"kind": "deep_groove_ball", "bore_mm": 45, "outer_mm": 100, "cu_kn": 1.34}
    catalogue = plant.saved(Bearing(designation="6309", c_kn=55.3, **figures))
    plant.saved(Bearing(designation="Stronger", c_kn=56, **figures))
    machine = plant.machine(duty_cycle=plant.duty("Warm", radial_kn=8, temperature_c=70), hours_per_day=10)
    oil = plant.saved(Lubricant(name="VG 68", viscosity_40=68))
    bearing = plant.fit(machine, NOW - timedelta(days=100), bearing=catalogue, lubricant=oil, cleanliness="severe")
    client, url = signed_in("viewer"), reverse("what-if", args=[bearing.pk])

    context = client.get(url, {"cleanliness": "high", "load_percent": 95}).context
    assert context["old"].replace_by == plant.figures(bearing, NOW).replace_by < context["new"].replace_by
    labels = [outcome.change.label for outcome in context["ranking"]]
    assert labels[:2] == ["Yours: cleanliness high", "One level cleaner: typical"]
    assert context["ranking"][-1].gain == approx((56 / 55.3) ** 3)
    assert 'id="id_bearing_error"' in client.get(url, {"bearing": "6310"}).text
    assert 'id="id_load_percent_error"' in client.get(url, {"load_percent": "0"}).text


def test_a_bearing_with_no_date_says_why(signed_in):
    bearing = plant.fit(plant.machine(), NOW)
    assert (
        "How much the machine runs is not known" in signed_in("viewer").get(reverse("what-if", args=[bearing.pk])).text
    )
