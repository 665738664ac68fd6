import pytest

from fleet.models import Shutdown
from scheduling.models import Assessment
from tests.plant import site
from tests.scheduling.plan.dated import day, downloaded, due, shutdown, words


def advice(client, window):
    rows = downloaded(client, f"/plan/shutdowns/{window.pk}/")
    return {f"{row['equipment']} {row['position']}": row["advice"] for row in rows}


def test_each_shutdown_takes_what_will_not_last_until_the_next(viewer):
    spring, autumn = shutdown("04-06", "04-10"), shutdown("10-05", "10-09")
    shutdown("06-01", "06-02", site=site("Depot"))
    due("04-05", "A", "1")
    due("10-04", "B", "1")
    due("10-05", "C", "1")
    due("04-07", "D", "1", service_days=120)
    due("2027-10-09", "E", "1")  # Twelve months after the last shutdown.
    due("05-01", "Elsewhere", at=site("Depot"))
    assert advice(viewer, spring) == {
        "A 1": "Will not last until this one",
        "B 1": "Will not last until the next",
        "D 1": "Will not last until the next",
    }
    assert advice(viewer, autumn) == {"C 1": "Will not last until the next", "D 1": "Due again"}
    assert [row["not_lasting"] for row in downloaded(viewer, "/plan/shutdowns/")] == ["3", "1", "1"]
    assert "No later shutdown is entered" in viewer.get(f"/plan/shutdowns/{autumn.pk}/").text


def test_a_neighbour_with_a_quarter_left_is_worth_changing_too(viewer):
    spring, _ = shutdown("04-06", "04-10"), shutdown("10-05", "10-09")
    due("05-01", "A", "1")
    # A quarter of 2,000 days from 6 April 2026 ends on 19 August 2027.
    due("2027-08-18", "A", "2")
    due("2027-08-20", "A", "3")
    due("2027-08-18", "B", "1")
    assert advice(viewer, spring) == {"A 1": "Will not last until the next", "A 2": "Worth changing with them"}


def test_a_band_that_begins_before_the_next_is_pointed_out(viewer):
    spring, _ = shutdown("04-06", "04-10"), shutdown("10-05", "10-09")
    due("11-02", "A", "1")
    Assessment.objects.update(replace_earliest=day("10-01"))
    assert advice(viewer, spring) == {"A 1": "May not last until the next"}


def test_a_planner_adds_changes_and_deletes_one(viewer, signed_in):
    planner, form = signed_in("planner"), {"site": site().pk, "start": "2026-04-06", "end": "2026-04-10"}
    old = due("05-01")
    assert viewer.post("/plan/shutdowns/add/", form).status_code == 403
    planner.post("/plan/shutdowns/add/", form)
    page = planner.post("/plan/shutdowns/add/", form, follow=True)
    assert f"/bearings/{old.pk}/plan/?date=2026-04-06" in page.text
    window = Shutdown.objects.get()
    planner.post(f"/plan/shutdowns/{window.pk}/change/", form | {"start": "2026-01-05", "end": "2026-01-06"})
    assert "has ended" in words(viewer.get(f"/plan/shutdowns/{window.pk}/"))
    planner.post(f"/plan/shutdowns/{window.pk}/delete/")
    assert list(Shutdown.history.values_list("history_type", "history_user")) == [(t, planner.user.pk) for t in "-~+"]


@pytest.mark.parametrize(("end", "message"), [("2026-04-05", "before the first"), ("9999-12-31", "Check the year")])
def test_wrong_days_are_refused(viewer, signed_in, end, message):
    page = signed_in("planner").post("/plan/shutdowns/add/", {"site": site().pk, "start": "2026-04-06", "end": end})
    assert message in page.text
    assert not Shutdown.objects.exists()
