from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime
from threading import Barrier

import pytest
from django.db import connection

from fleet.models import Bearing, Installation, Reading
from fleet.services import Rejected
from scheduling.models import Alert, Assessment, Work
from scheduling.refresh import refresh_all
from tests.plant import fit, machine, read, saved, site, utc, worn
from tests.scheduling.work.jobs import NOW, TODAY, book, complete, refused

pytestmark = pytest.mark.usefixtures("db", "clock")


def used(installation):
    return Assessment.objects.get(pk=installation.pk).life_used_percent


def facts():
    return [list(model.objects.order_by("pk").values()) for model in (Installation, Reading, Work, Alert)]


def test_field_case_10_with_no_worker(old):
    readings = list(Reading.objects.values())
    work = complete(old, datetime(2026, 3, 2), now=utc("03-02"))
    refreshed = Assessment.objects.get(pk=old.pk)
    assert (refreshed.status, refreshed.life_used_percent) == ("removed", pytest.approx(85))  # 17,000 of 20,000 h
    assert used(work.new_installation) == 0
    assert list(Alert.objects.values_list("resolution", flat=True)) == ["replaced"]
    assert list(Reading.objects.values()) == readings


def test_completing_closes_the_plan_and_takes_the_reading(old, account):
    planned, technician = book(old, assignee="Day crew", work_order="WO-7"), account("technician")
    work = complete(old, reason="failed", failure_mode="wear", hours=17_010, author=technician)
    old.refresh_from_db()
    assert (work.pk, work.state, work.work_order, work.closed_by) == (planned.pk, "done", "WO-7", technician)
    assert (old.removed, old.reason, old.failure_mode) == (NOW, "failed", "wear")
    assert (work.reading.time, work.reading.author) == (NOW, technician)
    assert (used(old), used(work.new_installation)) == (pytest.approx(85.05), 0)  # 17,010 of 20,000 h


def test_another_designation_brings_its_own_rating(old):
    larger = saved(Bearing(designation="B2", kind="ball", c_kn=60))
    new = complete(old, bearing=larger).new_installation
    assert Assessment.objects.get(pk=new.pk).basic_life_hours == pytest.approx(160_000)  # 2³ · 20,000 h


def test_a_failure_with_no_mode_is_noted_as_not_known(old):
    assert complete(old, reason="failed").failure_mode == "unknown"


@pytest.mark.parametrize(
    ("report", "field"),
    [
        ({"hours": 16_000}, "replaced"),
        ({"hours": 170_000}, "hours"),
        ({"hours": float("nan")}, "hours"),
        ({"event": "new_meter"}, "hours"),
        ({"hours": 4, "event": "rollover"}, "event"),
        ({"replaced": date(2026, 3, 3)}, "replaced"),
        ({"replaced": date(2001, 1, 1)}, "replaced"),
        ({"replaced": date.max}, "replaced"),
        ({"replaced": date.min}, "replaced"),
        ({"reason": ""}, "reason"),
        ({"failure_mode": "rust"}, "failure_mode"),
        ({"hours": 17_005, "work_order": "7" * 61}, "work_order"),
        ({"hours": 17_005, "note": "\x00"}, "note"),
    ],
)
def test_a_refusal_names_its_field_and_saves_nothing(old, report, field):
    book(old)
    before = facts()
    assert refused(complete, old, **report).field == field
    assert facts() == before


def test_today_follows_a_bearing_that_was_fitted_this_very_second(old):
    second = complete(old, hours=17_005).new_installation
    work = complete(second, reason="failed", hours=17_005)
    assert work.replaced == utc("03-02 14:00:01")
    assert list(Assessment.objects.in_service().values_list("pk", flat=True)) == [work.new_installation.pk]


def test_today_is_the_sites_day():
    old = worn(1000, utc("03-01"), site=site("Auckland", time_zone="Pacific/Auckland"))
    assert complete(old, date(2026, 3, 3)).replaced == NOW  # 14:00 UTC is 03:00 on the 3rd there.


def test_an_earlier_day_is_its_start(old):
    work = complete(old, date(2026, 3, 1), hours=16_990)
    assert (work.replaced, work.reading.date_only) == (utc("03-01"), True)


def test_an_earlier_day_with_a_reading_needs_the_same_value_or_a_time(old):
    read(old.equipment, utc("03-01 09:00"), 16_992)
    assert refused(complete, old, date(2026, 3, 1), hours=16_995).code == "time_needed"
    work = complete(old, date(2026, 3, 1), hours=16_992)
    assert (work.replaced, work.reading) == (utc("03-01 09:00"), None)


@pytest.mark.parametrize(
    "reading", [{"hours": 4, "event": "rollover"}, {"hours": 0, "event": "new_meter", "old_hours": 10_004}]
)
def test_the_reading_may_be_a_rollover_or_a_new_meter(reading):
    old = worn(9_998, utc("03-02"), meter_rollover=10_000)
    complete(old, **reading)
    assert used(old) == pytest.approx(50.02)  # 10,004 of 20,000 h


def test_the_reading_goes_to_the_machine_with_the_meter(old):
    driven = fit(machine("G-1", hours_from=old.equipment), old.installed)
    assert complete(driven, hours=17_004).reading.equipment == old.equipment
    assert used(driven) == pytest.approx(85.02)


def test_a_replacement_is_no_correction_to_the_bearing_beside_it():
    old = worn(15_990, utc("02-27"))  # Estimated at 16,026 h by now, past the warning at 16,000 h.
    beside = fit(old.equipment, old.installed, "Fan end")
    refresh_all(NOW)
    complete(old, hours=15_995)
    assert beside.alerts.open().count() == 1


def test_a_double_click_does_it_once_and_a_second_report_is_refused(old, account):
    first, other = account("technician"), account("planner")
    work = complete(old, reason="failed", hours=17_005, author=first)
    before = facts()
    assert complete(old, reason="failed", hours=17_005, author=first, now=utc("03-02 14:00:02")) == work
    assert "technician recorded that" in refused(complete, old, reason="failed", hours=17_005, author=other).message
    assert refused(complete, old, reason="failed", hours=17_006, author=first).code == "removed"
    assert facts() == before


def test_a_retired_machine_takes_only_replacements_from_before(old):
    old.equipment.retired = utc("03-01")
    saved(old.equipment)
    assert refused(complete, old).code == "out_of_service"
    assert complete(old, date(2026, 2, 1)).state == "done"


@pytest.mark.skipif(connection.vendor != "postgresql", reason="only PostgreSQL lets two writers in at once")
@pytest.mark.django_db(transaction=True)
def test_people_at_once_replace_it_once(old, account):
    people = [account("technician", f"technician-{number}") for number in range(4)]
    together = Barrier(len(people))

    def report(author):
        together.wait()
        try:
            return complete(old, TODAY, hours=17_005, author=author).state
        except Rejected as error:
            return error.faults[0].code
        finally:
            connection.close()

    with ThreadPoolExecutor(len(people)) as pool:
        assert sorted(pool.map(report, people)) == ["done", "removed", "removed", "removed"]
    assert (Work.objects.count(), Installation.objects.count(), Reading.objects.count()) == (1, 2, 3)
