"""Readings through the API. Bearing B uses 1 % of its life in 200 h."""

import pytest

from fleet.models import Reading
from scheduling.refresh import refresh_all
from tests import plant
from tests.fixtures.api import places
from tests.plant import utc

pytestmark = pytest.mark.django_db


def reading(day, hours, **more):
    return {"equipment": "P-101", "time": f"2026-{day}", "hours": hours, **more}


@pytest.fixture
def technician(api):
    plant.fit(plant.machine(meter_rollover=10_000), utc("03-01"))
    return api("technician")


def status(caller, day):
    refresh_all(utc(day))
    return caller.rows("status/")[0]


def test_case_1_a_lower_value_needs_its_event(technician):
    technician.post("readings/", reading("03-01", 9998))
    assert "rollover or a new meter" in technician.post("readings/", reading("03-02", 12), 400)["detail"]
    technician.post("readings/", reading("03-02", 12, event="rollover"))
    assert status(technician, "03-02")["running_hours"] == 14


def test_case_2_a_new_meter(technician):
    rows = [reading("03-01", 5000), reading("03-11", 20, event="new_meter", old_hours=5100), reading("03-21", 170)]
    technician.post("readings/", rows)
    found = status(technician, "03-21")
    assert (found["running_hours"], found["life_used_percent"]) == (250, 1.25)


def test_case_3_order_of_entry_does_not_matter(technician):
    technician.post("readings/", [reading("03-21", 300), reading("03-01", 100)])
    technician.post("readings/", reading("03-11", 310), 400)
    technician.post("readings/", reading("03-11", 220))
    assert status(technician, "03-21")["running_hours"] == 200


def test_case_4_a_correction_keeps_the_old_value_and_can_be_sent_again(technician):
    rows = [reading("03-01", 1000), reading("03-11", 1210), reading("03-21", 1300)]
    wrong = technician.post("readings/", rows)["results"][1]
    assert not status(technician, "03-21")["pending"]
    assert places(technician.post("readings/", [reading("03-11", 1120)], 400)) == [(1, "time")]
    right = technician.patch(f"readings/{wrong['id']}/", {"hours": 1120, "reason": "Digits swapped"})
    assert technician.patch(f"readings/{wrong['id']}/", {"hours": 1120}) == right
    assert right["date_only"] and technician.rows("status/")[0]["pending"]
    technician.patch(f"readings/{wrong['id']}/", {"hours": 1130}, 400)
    assert [row["hours"] for row in technician.rows("readings/")] == [1000, 1120, 1300]
    (old,) = technician.rows("readings/?voided=true")
    assert (old["hours"], old["voided_by"]) == (1210, "technician") and "Digits swapped" in old["void_reason"]
    assert technician.post("readings/?update=true", [reading("03-11", 1130)], 200)["changed"] == 1


def test_case_5_no_more_hours_than_the_clock(technician):
    technician.post("readings/", reading("03-01", 1200))
    assert "only 24 h have passed" in technician.post("readings/", reading("03-02", 12_100), 400)["detail"]
    technician.post("readings/", reading("03-02", 1224))


def test_case_7_tenths_of_an_hour(technician):
    technician.post("readings/", [reading("03-01", 10.4), reading("03-02", 10.9)])
    assert [row["hours"] for row in technician.rows("readings/")] == [10.4, 10.9]
    assert status(technician, "03-02")["running_hours"] == 0.5


def test_case_16_times_are_on_the_sites_clock(api):
    plant.machine(site=plant.site("Chicago", time_zone="America/Chicago"))
    plant.read(plant.machine("In UTC"), utc("05-02 02:30"), 1)
    technician = api("technician")
    row = technician.post("readings/", reading("05-01T21:30", 100))
    assert row["time"] == "2026-05-01T21:30:00-05:00"
    assert technician.post("readings/", reading("05-02T02:30:00.25Z", 100), 200) == row
    assert technician.rows("readings/?since=2026-05-01&before=2026-05-02") == [row]
    assert technician.post("readings/", reading("05-03", 110))["time"] == "2026-05-03T00:00:00-05:00"


def test_a_list_is_all_or_nothing_and_a_retry_revives_no_voided_reading(technician):
    rows = [reading(f"03-0{day}", day) for day in range(1, 6)]
    assert places(technician.post("readings/", [*rows[:3], reading("03-04", "abc"), rows[4]], 400)) == [(4, "hours")]
    assert not Reading.objects.exists()
    last = technician.post("readings/", rows)["results"][-1]
    voided = technician.post(f"readings/{last['id']}/void/", {"reason": "Wrong pump"}, 200)
    technician.delete(f"readings/{last['id']}/")
    again = technician.post("readings/", rows, 200)
    assert (again["unchanged"], again["still_void"], again["results"][-1]) == (4, 1, voided)
    assert technician.post("readings/?revive=true", rows)["created"] == 1


def test_case_21_roles_and_authors(technician, api):
    own = technician.post("readings/", reading("03-01", 1))
    assert own["author"] == "technician"
    colleague = api("technician", "colleague")
    colleague.post(f"readings/{own['id']}/void/", {}, 403)
    colleague.patch(f"readings/{own['id']}/", {"hours": 2}, 403)
    colleague.post("readings/?update=true", reading("03-01", 2), 403)
    technician.patch("bearings/B/", {"C_kN": 99}, 403)
    api("viewer").post("readings/", reading("03-02", 2), 403)
    assert places(technician.post("readings/", reading("03-02", 2, author="colleague"), 400)) == [(None, "author")]
    assert technician.rows("readings/") == [own]
    api("planner").delete(f"readings/{own['id']}/")
    assert technician.get(f"readings/{own['id']}/")["voided_by"] == "planner"
