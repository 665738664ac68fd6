"""Stored assessments and alerts follow the facts and the clock."""

from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from pytest import approx

from fleet import services
from fleet.models import Bearing, Installation
from scheduling import engine, staleness
from scheduling.models import Alert, Assessment, Calibration, MachineState
from scheduling.refresh import refresh_all, refresh_batch, store
from tests.plant import assessed, bearing_b, fit, machine, read, saved, utc, worn

pytestmark = pytest.mark.django_db


def alerts():
    return [(each.status, each.resolution) for each in Alert.objects.order_by("pk")]


def test_a_corrected_rating_reaches_every_machine_that_has_the_bearing():
    bearing = worn(1000, utc("03-01"))
    assessed(bearing, utc("03-01"))
    entry = bearing_b()
    entry.c_kn = 15
    saved(entry)
    assert assessed(bearing, utc("03-01")).life_used_percent == approx(40)


def test_a_reading_reaches_the_machines_that_take_their_hours_from_it():
    motor = worn(1000, utc("03-01")).equipment
    bearing = fit(machine("G-1", hours_from=motor), utc("03-01"))
    assessed(bearing, utc("03-02"))
    read(motor, utc("03-02"), 1020)
    assert assessed(bearing, utc("03-02")).running_hours == approx(20)


def test_a_machine_is_assessed_again_at_the_moment_it_passes_a_threshold():
    worn(15_999.5, utc("03-01"), per_day=24)
    refresh_all(utc("03-01"))
    assert refresh_batch(utc("03-01 00:29")) == 0
    assert refresh_batch(utc("03-01 00:31")) == 1
    assert alerts() == [("warning", "")]


def test_each_level_alerts_once_as_days_pass():
    bearing = worn(19_000, utc("03-01"))
    for day in ("03-01", "03-02", "05-20", "05-21", "06-10", "06-11"):
        refresh_all(utc(day), everything=True)
    assert alerts() == [("warning", ""), ("due", ""), ("overdue", "")]
    assert [each.status for each in bearing.alerts.current()] == ["overdue"]


def test_a_figure_that_wavers_does_not_alert_again():
    bearing = worn(15_950, utc("03-01"))
    assert assessed(bearing, utc("03-11")).status == "warning"  # By estimate.
    read(bearing.equipment, utc("03-11"), 15_980)
    assert assessed(bearing, utc("03-11")).status == "ok"
    read(bearing.equipment, utc("03-21"), 16_100)
    assert assessed(bearing, utc("03-21")).status == "warning"
    assert alerts() == [("warning", "")]


def test_an_alert_recedes_when_the_machine_turns_out_to_have_stood():
    bearing = worn(14_000, utc("01-01"), per_day=20)
    assert assessed(bearing, utc("05-01")).status == "warning"
    read(bearing.equipment, utc("05-01"), 14_000)
    assessed(bearing, utc("05-01"))
    assert alerts() == [("warning", "receded")]


def test_passing_the_threshold_after_a_correction_alerts_anew():
    bearing = worn(15_900, utc("03-01"))
    wrong = read(bearing.equipment, utc("03-06"), 16_010)
    assessed(bearing, utc("03-06"))
    services.void_reading(wrong, author=None)
    assessed(bearing, utc("03-06"))
    assessed(bearing, utc("04-01"))
    assert alerts() == [("warning", "corrected"), ("warning", "")]


def test_an_alert_stays_open_while_its_bearing_is_unknown():
    bearing = worn(17_000, utc("03-01"))
    assessed(bearing, utc("03-01"))
    bearing.equipment.duty_cycle = None
    saved(bearing.equipment)
    assert assessed(bearing, utc("03-01")).status == "unknown"
    assert alerts() == [("warning", "")]


def test_a_result_from_before_a_change_is_not_stored():
    bearing = worn(17_000, utc("03-01"))
    claimed = staleness.claim(utc("03-01"))
    early = engine.assess(claimed, utc("03-01"))
    services.replace_bearing(bearing, at=utc("03-01"), reason="planned", author=None)
    store(claimed, early, utc("03-01"))
    assert (Assessment.objects.count(), alerts(), MachineState.objects.get().stale) == (0, [], True)


def test_an_older_result_never_overwrites_a_newer_one():
    bearing = worn(1000, utc("03-01"))
    claimed = staleness.claim(utc("03-01"))
    slow = engine.assess(claimed, utc("03-01"))
    newer = assessed(bearing, utc("03-01 00:36")).running_hours
    store(claimed, slow, utc("03-01"))
    assert Assessment.objects.get().running_hours == newer == approx(1000.25)


def test_the_batch_of_a_dead_worker_is_taken_up_after_its_lease():
    worn(1000, utc("03-01"))
    staleness.claim(utc("03-01"))
    assert refresh_batch(utc("03-01") + timedelta(seconds=1)) == 0
    assert refresh_batch(utc("03-01") + staleness.LEASE) == 1


def test_one_machine_with_bad_data_stops_nothing():
    good = [worn(1000, utc("03-01"), tag=f"P-{number}") for number in range(4)]
    Installation.objects.filter(pk=good[2].pk).update(bearing=Bearing.objects.create(designation="X", kind="?", c_kn=1))
    refresh_all(utc("03-01"))
    assert [each.status for each in Assessment.objects.order_by("pk")] == ["ok", "ok", "unknown", "ok"]
    assert Assessment.objects.get(status="unknown").warnings[0]["code"] == "bad_data"


def test_the_number_of_queries_does_not_grow_with_the_batch():
    def queries(machines):
        for number in range(machines):
            worn(17_000, utc("03-01"), tag=f"P-{machines}-{number}")
        with CaptureQueriesContext(connection) as captured:
            assert refresh_batch(utc("03-01")) == machines
        return len(captured)

    assert queries(2) == queries(20)


def test_an_alert_keeps_the_figure_that_raised_it():
    bearing = worn(9000, utc("03-01"))
    Calibration.objects.create(group="kind", value="ball", factor=0.5, shape=2, adopted_at=utc("02-01"))
    assessed(bearing, utc("03-01"))
    assert Alert.objects.get().life_used_percent == approx(90)  # 45 % of the rating is 90 % of half of it.


def test_a_fresh_change_goes_first_in_a_small_batch_and_the_rest_follow(monkeypatch):
    monkeypatch.setattr(staleness, "BATCH", 4)
    monkeypatch.setattr(staleness, "SMALL_BATCH", 2)
    now = utc("03-01")
    machines = [machine(f"P-{number}") for number in range(7)]
    refresh_all(now)
    staleness.queue_all()
    read(machines[-1], now, 10)
    asked_for_more = []
    assert refresh_batch(now, lambda: asked_for_more.append(1)) == 2
    assert not MachineState.objects.get(pk=machines[-1].pk).stale
    assert [refresh_batch(now, lambda: asked_for_more.append(1)) for _ in range(3)] == [4, 1, 0]
    assert len(asked_for_more) == 2
